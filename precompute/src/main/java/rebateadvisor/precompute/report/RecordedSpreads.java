package rebateadvisor.precompute.report;

import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.QuoteCondition;
import rebateadvisor.solver.market.Spreads;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Book;

/** Follows some options' spreads through recorded events, given in time order. */
public final class RecordedSpreads implements Consumer<Event> {
  /** One option's market as it stands, and its past. */
  private final class Watched {
    private final SpreadTrace trace = new SpreadTrace();
    private final double[] nanosByLevel = new double[book.spreadLevels()];
    private Event.@Nullable Quote quote;
    private TradingState state = TradingState.OPEN;

    void stayUntil(long tsNanos) {
      if (quote != null && QuoteCondition.of(quote, state) == QuoteCondition.OK) {
        int ticks = Spreads.ticks(quote, book.ladder());
        trace.add(nowNanos, tsNanos, ticks);
        nanosByLevel[Math.min(ticks, nanosByLevel.length) - 1] += (double) (tsNanos - nowNanos);
      }
    }
  }

  private final Book book;
  private final long maxGapNanos;
  private final Map<String, Watched> bySymbol = new HashMap<>();
  private long nowNanos;

  /** A silence longer than {@code maxGap} counts for nothing. */
  public RecordedSpreads(Book book, List<Integer> options, Duration maxGap) {
    this.book = book;
    maxGapNanos = maxGap.toNanos();
    options.forEach(option -> bySymbol.put(book.canonicalSymbol(option), new Watched()));
  }

  @Override
  public void accept(Event event) {
    if (event instanceof Event.OfMaker || !(event instanceof Event.OfOption ofOption)) {
      return;
    }
    if (event.tsNanos() > nowNanos) {
      if (event.tsNanos() - nowNanos <= maxGapNanos) {
        bySymbol.values().forEach(watched -> watched.stayUntil(event.tsNanos()));
      }
      nowNanos = event.tsNanos();
    }
    Watched watched = bySymbol.get(ofOption.symbol());
    if (watched != null && event instanceof Event.Quote quote) {
      watched.quote = quote;
    } else if (watched != null && event instanceof Event.Status status) {
      watched.state = status.state();
    }
  }

  /** Of the option's own usable time; NaN if it has none. */
  double share(int option, int spreadTicks) {
    double[] nanos = watched(option).nanosByLevel;
    return nanos[spreadTicks - 1] / Arrays.stream(nanos).sum();
  }

  Chart overTime(int option) {
    return watched(option).trace.chart();
  }

  private Watched watched(int option) {
    return Objects.requireNonNull(bySymbol.get(book.canonicalSymbol(option)));
  }
}
