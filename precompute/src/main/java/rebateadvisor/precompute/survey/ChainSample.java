package rebateadvisor.precompute.survey;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.feed.StandingQuotes;
import rebateadvisor.solver.market.Event;

/**
 * The quotes of one underlying's options at a few evenly spread moments of their last day. Earlier
 * days would give deltas that no longer hold.
 */
final class ChainSample {
  private static final int MAX_MOMENTS = 32;
  private static final long DAY_NANOS = Duration.ofDays(1).toNanos();

  /** An older price may be of another market than the rest. */
  private static final long FRESH_NANOS = Duration.ofMinutes(15).toNanos();

  /** A few quotes after hours must not take the place of the day before them. */
  private static final double LEAST_SHARE_OF_A_DAY = 0.1;

  /** The underlying's own price. */
  record Spot(long tsNanos, double price) {}

  /** The fresh, usable quotes that stood at one time, by symbol. */
  record Moment(long tsNanos, Map<String, Event.Quote> quotes, @Nullable Spot spot) {}

  private final Map<String, Event.Quote> standing = new HashMap<>();
  private List<Moment> kept = List.of();
  private long keptQuotes;
  private final List<Moment> moments = new ArrayList<>();
  private long quotes;
  private long quotesPerMoment;
  private long dayFromNanos;
  private long nowNanos;
  private @Nullable Spot spot;
  private boolean wentBack;

  void add(Event.Quote quote, @Nullable Spot latest) {
    long stepNanos = quote.tsNanos() - nowNanos;
    wentBack |= stepNanos < -FRESH_NANOS;
    if (Math.abs(stepNanos) > StandingQuotes.NIGHT.toNanos()
        || quote.tsNanos() - dayFromNanos >= DAY_NANOS) {
      endDay();
    }
    if (quotes == 0) {
      dayFromNanos = quote.tsNanos();
      quotesPerMoment = 16;
    }
    nowNanos = quote.tsNanos();
    spot = latest;
    standing.put(quote.symbol(), quote);
    if (++quotes % quotesPerMoment == 0) {
      moments.add(now());
    }
    if (moments.size() == MAX_MOMENTS) {
      // The day's length is not known, so every other moment goes and the step doubles.
      for (int index = MAX_MOMENTS - 2; index >= 0; index -= 2) {
        moments.remove(index);
      }
      quotesPerMoment *= 2;
    }
  }

  void withdraw(String symbol) {
    standing.remove(symbol);
  }

  /** Also to be called at the end of the data. */
  void endDay() {
    if (quotes > LEAST_SHARE_OF_A_DAY * (double) keptQuotes) {
      moments.add(now());
      kept = List.copyOf(moments);
      keptQuotes = quotes;
    }
    moments.clear();
    quotes = 0;
  }

  List<Moment> moments() {
    return kept;
  }

  /** Whether it expired well before the day's end. One that expires at the close is of that day. */
  boolean outlasts(Series series) {
    return !kept.isEmpty()
        && kept.get(kept.size() - 1).tsNanos - StandingQuotes.NIGHT.toNanos()
            > series.expiryNanos();
  }

  /** Whether time ran backwards, as in a file that is grouped by symbol. */
  boolean wentBack() {
    return wentBack;
  }

  private Moment now() {
    standing.values().removeIf(quote -> !isFresh(quote.tsNanos()));
    return new Moment(
        nowNanos, Map.copyOf(standing), spot != null && isFresh(spot.tsNanos) ? spot : null);
  }

  private boolean isFresh(long tsNanos) {
    return Math.abs(nowNanos - tsNanos) <= FRESH_NANOS;
  }
}
