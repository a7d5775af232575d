package rebateadvisor.precompute.survey;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Contract;

/**
 * One expiry's forward at one moment, by put-call parity: a call less a put is the forward less the
 * strike.
 *
 * @param agreed whether most strikes give this forward. They do not if rights or strikes are wrong
 */
record ParityForward(double price, boolean agreed) {
  /** Parity is surest at the strikes nearest the money. */
  private static final int STRIKES = 5;

  /** Interest and early exercise bend parity by less than this share of the distance in strike. */
  private static final double BEND = 0.3;

  /** What one strike gives, and how far its spreads leave that open, in the strike's units. */
  private record Pair(double strike, double forward, double slack) {}

  /** Empty if no strike has both a call and a put quoted. */
  static Optional<ParityForward> of(List<Series> expiry, Map<String, Event.Quote> quotes) {
    Map<Double, Event.Quote> putByStrike = new HashMap<>();
    for (Series series : expiry) {
      Event.Quote quote = quotes.get(series.symbol());
      if (series.type() == Contract.Type.PUT && quote != null) {
        putByStrike.put(series.strike(), quote);
      }
    }
    List<Pair> pairs = new ArrayList<>();
    for (Series series : expiry) {
      Event.Quote call = quotes.get(series.symbol());
      Event.Quote put = putByStrike.get(series.strike());
      if (series.type() == Contract.Type.CALL && call != null && put != null) {
        pairs.add(pair(series, call, put));
      }
    }
    List<Pair> nearest =
        pairs.stream()
            .sorted(Comparator.comparingDouble(pair -> Math.abs(pair.forward - pair.strike)))
            .limit(STRIKES)
            .sorted(Comparator.comparingDouble(Pair::forward))
            .toList();
    if (nearest.isEmpty()) {
      return Optional.empty();
    }
    Pair middle = nearest.get(nearest.size() / 2);
    int agreeing = 0;
    for (var pair : nearest) {
      double slack = pair.slack + middle.slack + BEND * Math.abs(pair.strike - middle.strike);
      agreeing += Math.abs(pair.forward - middle.forward) <= slack ? 1 : 0;
    }
    return Optional.of(new ParityForward(middle.forward, 2 * agreeing > nearest.size()));
  }

  static double mid(Event.Quote quote) {
    return (double) (quote.bidNanos() + quote.askNanos()) / 2e9;
  }

  private static Pair pair(Series series, Event.Quote call, Event.Quote put) {
    double difference = mid(call) - mid(put);
    double halfSpreads =
        (double) (call.askNanos() - call.bidNanos() + put.askNanos() - put.bidNanos()) / 2e9;
    return series.inCoin()
        ? new Pair(
            series.strike(), series.strike() / (1 - difference), halfSpreads * series.strike())
        : new Pair(series.strike(), series.strike() + difference, halfSpreads);
  }
}
