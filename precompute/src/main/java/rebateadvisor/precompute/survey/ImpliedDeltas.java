package rebateadvisor.precompute.survey;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rebateadvisor.solver.model.Contract;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Pricing;
import rebateadvisor.solver.pricing.Pricer;

/** Works out options' deltas from their mids, by Black's formula with no interest. */
final class ImpliedDeltas {
  /** Parity is surest at the strikes nearest the money. */
  private static final int PARITY_STRIKES = 5;

  private record Expiry(String underlying, long expiryNanos) {}

  private ImpliedDeltas() {}

  /**
   * By symbol, the median over the survey's moments. An option that no moment prices is left out.
   */
  static Map<String, Double> of(MarketSurvey survey) {
    Map<Expiry, List<Series>> chains =
        survey.bySymbol.values().stream()
            .flatMap(seen -> Stream.ofNullable(seen.series))
            .collect(
                Collectors.groupingBy(
                    series -> new Expiry(series.underlying(), series.expiryNanos())));
    Map<String, List<Double>> deltas = new HashMap<>();
    for (MarketSurvey.Moment moment : survey.moments) {
      chains.forEach(
          (expiry, chain) ->
              forward(chain, moment)
                  .or(() -> mid(moment, expiry.underlying))
                  .ifPresent(
                      forward -> {
                        for (Series series : chain) {
                          mid(moment, series.symbol())
                              .flatMap(mid -> delta(series, mid, forward, moment.tsNanos()))
                              .ifPresent(
                                  delta ->
                                      deltas
                                          .computeIfAbsent(
                                              series.symbol(), unused -> new ArrayList<>())
                                          .add(delta));
                        }
                      }));
    }
    return deltas.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, each -> median(each.getValue())));
  }

  /** By put-call parity: a call less a put is the forward less the strike. */
  private static Optional<Double> forward(List<Series> chain, MarketSurvey.Moment moment) {
    Map<Double, Double> putByStrike = new HashMap<>();
    chain.stream()
        .filter(series -> series.type() == Contract.Type.PUT)
        .forEach(
            put -> mid(moment, put.symbol()).ifPresent(mid -> putByStrike.put(put.strike(), mid)));
    NavigableMap<Double, Double> byDistance = new TreeMap<>();
    for (Series call : chain) {
      Double put = putByStrike.get(call.strike());
      if (call.type() == Contract.Type.CALL && put != null) {
        mid(moment, call.symbol())
            .ifPresent(
                mid ->
                    byDistance.put(
                        Math.abs(mid - put),
                        call.inCoin()
                            ? call.strike() / (1 - (mid - put))
                            : call.strike() + mid - put));
      }
    }
    return byDistance.isEmpty()
        ? Optional.empty()
        : Optional.of(median(byDistance.values().stream().limit(PARITY_STRIKES).toList()));
  }

  private static Optional<Double> delta(Series series, double mid, double forward, long tsNanos) {
    try {
      Contract contract =
          new Contract(
              series.type(),
              series.strike(),
              series.expiryNanos(),
              null,
              series.inCoin() ? mid * forward : mid);
      return Optional.of(
          Pricer.value(
                  new Pricing(
                      Pricing.Kind.BLACK,
                      forward,
                      tsNanos,
                      0,
                      0,
                      null,
                      null,
                      null,
                      Map.of(series.symbol(), contract)),
                  contract)
              .delta());
    } catch (InvalidInputException expiredOrNoVolatilityFits) {
      return Optional.empty();
    }
  }

  private static Optional<Double> mid(MarketSurvey.Moment moment, String symbol) {
    return Optional.ofNullable(moment.quotes().get(symbol))
        .map(quote -> (double) (quote.bidNanos() + quote.askNanos()) / 2e9);
  }

  /** The deltas that one moment gives, of the wanted symbols. */
  static Map<String, Double> at(
      MarketSurvey.Moment moment, List<Series> options, Predicate<String> wanted) {
    Map<String, Double> deltas = new HashMap<>();
    options.stream()
        .collect(
            Collectors.groupingBy(series -> new Expiry(series.underlying(), series.expiryNanos())))
        .forEach(
            (expiry, chain) ->
                forward(chain, moment)
                    .or(() -> mid(moment, expiry.underlying))
                    .ifPresent(
                        forward ->
                            chain.stream()
                                .filter(series -> wanted.test(series.symbol()))
                                .forEach(
                                    series ->
                                        mid(moment, series.symbol())
                                            .flatMap(
                                                mid ->
                                                    delta(series, mid, forward, moment.tsNanos()))
                                            .ifPresent(
                                                delta -> deltas.put(series.symbol(), delta)))));
    return deltas;
  }

  static double median(List<Double> values) {
    return values.stream().sorted().toList().get(values.size() / 2);
  }
}
