package rebateadvisor.precompute.survey;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rebateadvisor.solver.model.Contract;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Pricing;
import rebateadvisor.solver.pricing.Pricer;

/** Works out options' deltas from their mids, by Black's formula with no interest. */
final class ImpliedDeltas {
  private record Expiry(String underlying, long expiryNanos) {}

  private final Map<String, List<Double>> bySymbol = new HashMap<>();
  private final Map<String, String> whyNone = new HashMap<>();

  /** Prices each expiry at each moment of its chain's sample. */
  ImpliedDeltas(MarketSurvey survey) {
    survey.bySymbol.values().stream()
        .flatMap(seen -> Stream.ofNullable(seen.series))
        .collect(
            Collectors.groupingBy(series -> new Expiry(series.underlying(), series.expiryNanos())))
        .values()
        .forEach(expiry -> add(expiry, survey.chain(expiry.get(0))));
  }

  /** The median over the moments; empty if none prices it. */
  Optional<Double> of(Series series) {
    return Optional.ofNullable(bySymbol.get(series.symbol())).map(ImpliedDeltas::median);
  }

  String whyNone(Series series) {
    return whyNone.getOrDefault(
        series.symbol(), "no two-sided quote on the last day that a volatility fits");
  }

  private void add(List<Series> expiry, ChainSample chain) {
    if (chain.moments().stream().allMatch(moment -> moment.tsNanos() >= expiry.get(0).expiryNanos())
        || chain.outlasts(expiry.get(0))) {
      refuse(expiry, "expired before the data ends");
      return;
    }
    int agreed = 0;
    int disputed = 0;
    boolean hadForward = false;
    for (ChainSample.Moment moment : chain.moments()) {
      Optional<ParityForward> parity = ParityForward.of(expiry, moment.quotes());
      if (parity.isPresent() && !parity.get().agreed()) {
        disputed++;
        continue;
      }
      agreed += parity.isPresent() ? 1 : 0;
      Optional<Double> forward =
          parity
              .map(ParityForward::price)
              .or(() -> Optional.ofNullable(moment.spot()).map(ChainSample.Spot::price));
      hadForward |= forward.isPresent();
      forward.ifPresent(price -> expiry.forEach(series -> add(series, moment, price)));
    }
    if (disputed > agreed) {
      refuse(
          expiry,
          "put-call parity gives each strike another forward; check the rights, and that strikes"
              + " are in the prices' units");
    } else if (!hadForward) {
      refuse(
          expiry,
          chain.wentBack()
              ? "no forward, as the rows are not in time order (--sort)"
              : "no forward: the last day has no call and put of one strike, and no price of the"
                  + " underlying");
    } else {
      // An option whose quotes stopped would keep the delta of an earlier market.
      List<ChainSample.Moment> later =
          chain.moments().subList((chain.moments().size() - 1) / 2, chain.moments().size());
      Predicate<Series> unquoted =
          series ->
              later.stream().noneMatch(moment -> moment.quotes().containsKey(series.symbol()));
      refuse(
          expiry.stream().filter(unquoted).toList(),
          "no fresh quote in the second half of the last day");
    }
  }

  private void add(Series series, ChainSample.Moment moment, double forward) {
    Optional.ofNullable(moment.quotes().get(series.symbol()))
        .flatMap(quote -> delta(series, ParityForward.mid(quote), forward, moment.tsNanos()))
        .ifPresent(
            delta ->
                bySymbol.computeIfAbsent(series.symbol(), unused -> new ArrayList<>()).add(delta));
  }

  private void refuse(List<Series> expiry, String why) {
    for (Series series : expiry) {
      bySymbol.remove(series.symbol());
      whyNone.put(series.symbol(), why);
    }
  }

  static Optional<Double> delta(Series series, double mid, double forward, long tsNanos) {
    try {
      double price = series.inCoin() ? mid * forward : mid;
      Contract contract =
          new Contract(series.type(), series.strike(), series.expiryNanos(), null, price);
      Map<String, Contract> contracts = Map.of(series.symbol(), contract);
      Pricing pricing =
          new Pricing(Pricing.Kind.BLACK, forward, tsNanos, 0, 0, null, null, null, contracts);
      return Optional.of(Pricer.value(pricing, contract).delta());
    } catch (InvalidInputException expiredOrNoVolatilityFits) {
      return Optional.empty();
    }
  }

  static double median(List<Double> values) {
    return values.stream().sorted().toList().get(values.size() / 2);
  }
}
