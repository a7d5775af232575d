package rebateadvisor.solver.market;

import java.util.Optional;
import rebateadvisor.solver.model.Prices;
import rebateadvisor.solver.model.TickLadder;

/** Reads quotes against a tick ladder. */
public final class Spreads {
  private Spreads() {}

  /**
   * Ladder steps from bid to ask, for a quote that is on the ladder and {@link QuoteCondition#OK}.
   */
  public static int ticks(Event.Quote quote, TickLadder ladder) {
    return (int)
        Math.min(
            Integer.MAX_VALUE, ladder.stepOf(quote.askNanos()) - ladder.stepOf(quote.bidNanos()));
  }

  /** Why the event is refused, if it quotes a price between steps. Trades may print anywhere. */
  public static Optional<String> offLadder(Event event, TickLadder ladder) {
    return event instanceof Event.TwoSided quote
        ? offLadder(quote.bidNanos(), quote.askNanos(), ladder)
        : Optional.empty();
  }

  private static Optional<String> offLadder(long bidNanos, long askNanos, TickLadder ladder) {
    boolean bidOff = ladder.stepOf(bidNanos) == TickLadder.OFF_LADDER;
    if (!bidOff && ladder.stepOf(askNanos) != TickLadder.OFF_LADDER) {
      return Optional.empty();
    }
    long priceNanos = bidOff ? bidNanos : askNanos;
    long tickNanos = ladder.bands().get(ladder.bandOf(priceNanos)).tickNanos();
    String tick = Prices.fromNanos(tickNanos).toPlainString();
    String price = Prices.fromNanos(priceNanos).toPlainString();
    return Optional.of(
        "%s must be on the tick ladder (%s at that price), but is %s"
            .formatted(bidOff ? "bid" : "ask", tick, price));
  }
}
