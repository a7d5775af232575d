package rebateadvisor.precompute.calibration;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import rebateadvisor.precompute.feed.StandingQuotes;
import rebateadvisor.precompute.marketdata.rows.EventRow;
import rebateadvisor.precompute.marketdata.rows.RowTally;
import rebateadvisor.precompute.marketdata.rows.RowTally.Fate;
import rebateadvisor.precompute.modelfile.CalibratedOn;
import rebateadvisor.solver.market.Event;

/**
 * Passes on rows, given in time order, but for the quotes of stretches that the trades do not
 * cover.
 */
final class CoveredRows {
  private final Deque<CalibratedOn.Span> uncovered;
  private final Consumer<EventRow> out;
  private final Consumer<Event.Quote> madeUp;
  private final RowTally tally;
  private final Map<String, Event.Quote> standing = new LinkedHashMap<>();
  private boolean inside;

  /**
   * {@code madeUp} takes the quotes that empty the market as a stretch starts, and restore it as it
   * ends.
   */
  CoveredRows(
      List<CalibratedOn.Span> uncovered,
      Consumer<EventRow> out,
      Consumer<Event.Quote> madeUp,
      RowTally tally) {
    this.uncovered = new ArrayDeque<>(uncovered);
    this.out = out;
    this.madeUp = madeUp;
    this.tally = tally;
  }

  void add(EventRow row) {
    if (uncovered.isEmpty()) {
      out.accept(row);
      return;
    }
    while (!uncovered.isEmpty()
        && row.tsNanos()
            >= (inside ? uncovered.element().toNanos() : uncovered.element().fromNanos())) {
      if (inside) {
        leave(uncovered.remove().toNanos(), row.tsNanos());
      } else {
        enter(uncovered.element().fromNanos());
      }
      inside = !inside;
    }
    if (row.event() instanceof Event.Quote quote) {
      standing.put(quote.symbol(), quote);
    }
    if (inside && row.event() instanceof Event.Quote) {
      tally.add(Fate.NO_TRADES, row);
    } else {
      out.accept(row);
    }
  }

  private void enter(long tsNanos) {
    standing
        .values()
        .forEach(quote -> madeUp.accept((Event.Quote) StandingQuotes.emptied(quote, tsNanos)));
    standing.values().removeIf(quote -> tsNanos - quote.tsNanos() > StandingQuotes.NIGHT.toNanos());
  }

  private void leave(long tsNanos, long nextNanos) {
    if (nextNanos - tsNanos > StandingQuotes.NIGHT.toNanos()) {
      standing.clear();
    }
    for (Event.Quote quote : standing.values()) {
      madeUp.accept(
          new Event.Quote(
              tsNanos,
              quote.symbol(),
              quote.bidNanos(),
              quote.bidSize(),
              quote.askNanos(),
              quote.askSize(),
              quote.nextBidNanos(),
              quote.nextAskNanos()));
    }
  }
}
