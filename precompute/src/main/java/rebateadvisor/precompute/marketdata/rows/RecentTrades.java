package rebateadvisor.precompute.marketdata.rows;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * The latest trades as their files report them, before any sorting, by which a repeated id and a
 * later cancellation find the first report. It forgets the oldest beyond {@link #MAX_REMEMBERED}.
 */
public final class RecentTrades {
  private static final int MAX_REMEMBERED = 200_000;
  private static final int MAX_CANCELLED = 1_000_000;

  /** Some venues' ids start again every day, and a repeat is a resend. */
  private static final long REPEAT_NANOS = TimeUnit.MINUTES.toNanos(1);

  private record Terms(TradeTerms trade, String idOrVenue) {
    Terms(Event.Trade trade, CharSequence idOrVenue) {
      this(TradeTerms.of(trade), idOrVenue.toString());
    }
  }

  private record Place(Path file, long line) {}

  private record SeenTrade(Terms terms, Place place, long tsNanos) {}

  private final LinkedHashMap<Terms, Long> nanosById = new LinkedHashMap<>();
  private final Map<Terms, Deque<SeenTrade>> reports = new HashMap<>();
  private final Deque<SeenTrade> oldestFirst = new ArrayDeque<>();
  private final Set<Place> cancelled = new HashSet<>();

  /** Whether a trade with this id, price and size was reported within a minute of it. */
  public boolean isRepeat(Event.Trade trade, CharSequence id) {
    Long earlier = nanosById.put(new Terms(trade, id), trade.tsNanos());
    if (nanosById.size() > MAX_REMEMBERED) {
      nanosById.remove(nanosById.keySet().iterator().next());
    }
    return earlier != null && Math.abs(trade.tsNanos() - earlier) <= REPEAT_NANOS;
  }

  /** Notes a trade, regular or not, that a later row may cancel. */
  public void report(EventRow row, Event.Trade trade, CharSequence venue) {
    SeenTrade report =
        new SeenTrade(new Terms(trade, venue), new Place(row.file(), row.line()), trade.tsNanos());
    reports.computeIfAbsent(report.terms, unused -> new ArrayDeque<>(2)).add(report);
    oldestFirst.add(report);
    if (oldestFirst.size() > MAX_REMEMBERED) {
      forget(oldestFirst.remove());
    }
  }

  /**
   * Cancels the latest trade of the last day with this one's venue, price and size, if there is
   * one.
   */
  public void cancel(Event.Trade cancel, CharSequence venue) {
    Deque<SeenTrade> alike = reports.get(new Terms(cancel, venue));
    long afterNanos = alike == null ? -1 : cancel.tsNanos() - alike.getLast().tsNanos;
    if (alike != null && afterNanos >= 0 && afterNanos < TimeUnit.DAYS.toNanos(1)) {
      SeenTrade report = alike.removeLast();
      forget(report);
      cancelled.add(report.place);
    }
    if (cancelled.size() > MAX_CANCELLED) {
      throw new InvalidInputException(
          "the data must cancel at most " + MAX_CANCELLED + " trades; split it");
    }
  }

  /** True only once the row that cancels it has been read, so such files are read whole first. */
  public boolean isCancelled(EventRow row) {
    return !cancelled.isEmpty() && cancelled.contains(new Place(row.file(), row.line()));
  }

  private void forget(SeenTrade report) {
    reports.computeIfPresent(
        report.terms,
        (terms, alike) -> {
          if (report.equals(alike.peekFirst())) {
            alike.removeFirst();
          }
          return alike.isEmpty() ? null : alike;
        });
  }
}
