package rebateadvisor.precompute.calibration;

import java.time.Duration;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.feed.AmbientFeed;
import rebateadvisor.precompute.feed.EventAdmission;
import rebateadvisor.precompute.feed.StandingQuotes;
import rebateadvisor.precompute.marketdata.rows.RowTally;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Symbols;
import rebateadvisor.solver.model.TickLadder;

/**
 * Says what to count for each row of a book's files, given in time order, by the rules that the
 * live ledger gives drift.
 */
final class FileFeed {
  /** Counts one event. */
  interface Counting {
    RowTally.Fate count(Event event);
  }

  private final TickLadder ladder;
  private final StandingQuotes quotes;
  private final @Nullable AmbientFeed ambient;
  private final EventAdmission admission;
  private final Map<String, Long> expiryNanosBySymbol = new HashMap<>();
  private final long firstExpiryNanos;
  private long lastMarketNanos;

  FileFeed(Book book, Duration grace, boolean feedIncludesMakers) {
    ladder = book.ladder();
    admission = new EventAdmission(grace, Duration.ZERO, anyMaker -> true);
    quotes = new StandingQuotes(feedIncludesMakers);
    ambient = feedIncludesMakers ? new AmbientFeed(grace) : null;
    for (int option = 0; option < book.options().size(); option++) {
      expiryNanosBySymbol.put(
          Symbols.canonical(book.options().get(option).symbol()),
          book.expiryNanos(option, ZoneOffset.UTC));
    }
    firstExpiryNanos = Collections.min(expiryNanosBySymbol.values());
  }

  /** Has the counter count what stands for the event, and says what became of it. */
  RowTally.Fate take(Event.OfOption event, Counting counter) {
    long tsNanos = event.tsNanos();
    AmbientFeed.endings(quotes.endedBy(event, lastMarketNanos), tsNanos).forEach(counter::count);
    if (event.showsMarket()) {
      lastMarketNanos = tsNanos;
    }
    if (tsNanos >= firstExpiryNanos
        && tsNanos >= expiryNanosBySymbol.getOrDefault(event.symbol(), Long.MAX_VALUE)) {
      AmbientFeed.expired(event).forEach(counter::count);
      return RowTally.Fate.EXPIRED;
    }
    if (!admission.admitsRecorded(event)) {
      return RowTally.Fate.REPEATED_FILL;
    }
    if (event instanceof Event.Fill fill) {
      return fill.maker().equals(fill.counterparty())
          ? RowTally.Fate.SELF_TRADE
          : counter.count(fill);
    }
    if (event instanceof Event.TwoSided quote) {
      return quote(quote, counter);
    }
    return event instanceof Event.CancelAll ? RowTally.Fate.USED : counter.count(event);
  }

  private RowTally.Fate quote(Event.TwoSided quote, Counting counter) {
    if (ambient == null) {
      quotes.apply(quote);
      return counter.count(quote);
    }
    Event.Quote before = quotes.ambient(quote.symbol(), ladder);
    quotes.apply(quote);
    RowTally.Fate fate = RowTally.Fate.LATE;
    Event.Quote now = quotes.ambient(quote.symbol(), ladder);
    for (Event each : ambient.inPlaceOf(quote, quote.tsNanos(), before, now, lastMarketNanos)) {
      fate = counter.count(each);
    }
    return fate;
  }
}
