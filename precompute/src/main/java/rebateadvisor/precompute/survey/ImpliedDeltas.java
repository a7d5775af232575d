package rebateadvisor.precompute.survey;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rebateadvisor.solver.model.Contract;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Pricing;
import rebateadvisor.solver.pricing.Pricer;

/**
 * Works out options' deltas from their mids, by Black's formula. Put-call parity gives a forward
 * that has the interest in it; the underlying's price needs a rate.
 */
final class ImpliedDeltas {
  private static final double YEAR_NANOS = 365 * 86_400e9;

  /** Over less than this, no usual rate moves a delta by much. */
  private static final long INTEREST_MATTERS_NANOS = TimeUnit.DAYS.toNanos(7);

  private record Expiry(String underlying, long expiryNanos) {}

  private final Map<String, List<Double>> bySymbol = new HashMap<>();
  private final Map<String, String> whyNone = new HashMap<>();

  /**
   * The expiries that were priced from the underlying's price, far enough off for interest to
   * matter.
   */
  private final Set<Expiry> fromSpot = new HashSet<>();

  private final double interestRate;

  /** Prices each expiry at each moment of its chain's sample. */
  ImpliedDeltas(MarketSurvey survey, double interestRate) {
    this.interestRate = interestRate;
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

  boolean needsInterestRate(Series series) {
    return fromSpot.contains(new Expiry(series.underlying(), series.expiryNanos()));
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
    int bySpot = 0;
    boolean hadForward = false;
    for (ChainSample.Moment moment : chain.moments()) {
      Optional<ParityForward> parity = ParityForward.of(expiry, moment.quotes());
      if (parity.isPresent() && !parity.get().agreed()) {
        disputed++;
        continue;
      }
      agreed += parity.isPresent() ? 1 : 0;
      long leftNanos = expiry.get(0).expiryNanos() - moment.tsNanos();
      double growth =
          parity.isPresent() ? 1 : Math.exp(interestRate * (double) leftNanos / YEAR_NANOS);
      Optional<Double> forward =
          parity
              .map(ParityForward::price)
              .or(() -> Optional.ofNullable(moment.spot()).map(spot -> spot.price() * growth));
      hadForward |= forward.isPresent();
      bySpot +=
          parity.isEmpty() && forward.isPresent() && leftNanos > INTEREST_MATTERS_NANOS ? 1 : 0;
      forward.ifPresent(price -> expiry.forEach(series -> add(series, moment, price, growth)));
    }
    if (bySpot > agreed) {
      fromSpot.add(new Expiry(expiry.get(0).underlying(), expiry.get(0).expiryNanos()));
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

  private void add(Series series, ChainSample.Moment moment, double forward, double growth) {
    // A premium in coins grows as the forward does.
    double toExpiry = series.inCoin() ? 1 : growth;
    Optional.ofNullable(moment.quotes().get(series.symbol()))
        .flatMap(
            quote -> delta(series, toExpiry * ParityForward.mid(quote), forward, moment.tsNanos()))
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
