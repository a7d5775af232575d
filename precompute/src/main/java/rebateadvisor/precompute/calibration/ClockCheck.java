package rebateadvisor.precompute.calibration;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import rebateadvisor.precompute.feed.StandingQuotes;
import rebateadvisor.solver.market.Event;

/**
 * Notices trades that are on another clock than their quotes, and looks for the offset. Events come
 * in time order.
 */
final class ClockCheck {
  /** On the real days that were measured, at most 5% print outside the quote. */
  private static final double MAX_ASTRAY_SHARE = 0.2;

  private static final int LEAST_ASTRAY = 20;
  private static final int MAX_KEPT_TRADES = 2_000;
  private static final int MAX_KEPT_QUOTES = 200_000;
  private static final long STALE_NANOS = StandingQuotes.NIGHT.toNanos();

  /**
   * Zones and delayed feeds differ by quarter hours, and badly set clocks by less. Nearest first.
   */
  private static final List<Long> OFFSET_SECONDS =
      LongStream.concat(
              LongStream.of(1, 2, 3, 5, 10, 18, 30, 37, 60, 120, 300, 600),
              LongStream.rangeClosed(1, 56).map(quarters -> 900 * quarters))
          .flatMap(seconds -> LongStream.of(seconds, -seconds))
          .boxed()
          .toList();

  private final Map<String, Event.Quote> standing = new HashMap<>();
  private final Map<String, NavigableMap<Long, Event.Quote>> firstQuotes = new HashMap<>();
  private final List<Event.Trade> firstTrades = new ArrayList<>();
  private int keptQuotes;
  private long trades;
  private long astray;
  private long lastQuoteNanos;

  void add(Event event) {
    if (event instanceof Event.Quote quote) {
      Event.Quote before = standing.put(quote.symbol(), quote);
      lastQuoteNanos = quote.tsNanos();
      if (keptQuotes < MAX_KEPT_QUOTES
          && (before == null
              || before.bidNanos() != quote.bidNanos()
              || before.askNanos() != quote.askNanos())) {
        firstQuotes
            .computeIfAbsent(quote.symbol(), unused -> new TreeMap<>())
            .put(quote.tsNanos(), quote);
        keptQuotes++;
      }
    } else if (event instanceof Event.Trade trade) {
      Event.Quote quote = standing.get(trade.symbol());
      trades++;
      // A sweep's own quote may come first, with the same time.
      astray +=
          quote == null
                  || trade.tsNanos() - lastQuoteNanos > STALE_NANOS
                  || (quote.tsNanos() < trade.tsNanos() && StrayPrints.isBeyond(trade, quote))
              ? 1
              : 0;
      if (firstTrades.size() < MAX_KEPT_TRADES) {
        firstTrades.add(trade);
      }
    }
  }

  /**
   * @param explained whether it names an offset
   */
  record Mismatch(String warning, boolean explained) {}

  Optional<Mismatch> finding() {
    if (astray < LEAST_ASTRAY || (double) astray <= MAX_ASTRAY_SHARE * (double) trades) {
      return Optional.empty();
    }
    long bestSeconds = 0;
    double bestShare = shareAtTheBest(0);
    for (long seconds : OFFSET_SECONDS) {
      double share = shareAtTheBest(seconds);
      // A nearer offset that fits as well is the likelier.
      if (share > bestShare + 0.05) {
        bestSeconds = seconds;
        bestShare = share;
      }
    }
    boolean explained = bestSeconds != 0 && bestShare >= 0.5;
    String cause =
        !explained
            ? "No offset of their clock explains it; check that the quotes are not samples, and"
                + " that both are of these options, days and price units"
            : String.format(
                Locale.ROOT,
                "They seem to be %d s %s, as without that %.0f%% are at the bid or ask; check the"
                    + " files' clocks and --zone",
                Math.abs(bestSeconds),
                bestSeconds > 0 ? "late" : "early",
                100 * bestShare);
    return Optional.of(
        new Mismatch(
            String.format(
                Locale.ROOT,
                "%.0f%% of the trades print outside the quote or have none, so the fill rates are"
                    + " wrong. %s",
                100.0 * (double) astray / (double) trades,
                cause),
            explained));
  }

  private double shareAtTheBest(long lateSeconds) {
    int atTheBest = 0;
    for (Event.Trade trade : firstTrades) {
      long tsNanos = trade.tsNanos() - TimeUnit.SECONDS.toNanos(lateSeconds);
      NavigableMap<Long, Event.Quote> quotes = firstQuotes.get(trade.symbol());
      Map.Entry<Long, Event.Quote> then = quotes == null ? null : quotes.lowerEntry(tsNanos);
      if (then != null && tsNanos - then.getKey() <= STALE_NANOS) {
        Event.Quote quote = then.getValue();
        long priceNanos = trade.priceNanos();
        atTheBest += quote.bidNanos() == priceNanos || quote.askNanos() == priceNanos ? 1 : 0;
      }
    }
    return (double) atTheBest / firstTrades.size();
  }
}
