package rebateadvisor.precompute.feed;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.market.Event;

/**
 * Decides what counts of one book's events, for advice, the live ledger, the ledger over recorded
 * events and calibration alike. An event must be of a maker who has a place, must not be stamped in
 * the future, where it would outrank the true events after it, and must not repeat a fill. For one
 * thread.
 *
 * <p>An event's <i>lead</i> is how far its stamp is ahead of when it was sent. It is early if that
 * is over the market's usual lead by more than the grace period. An early market event is refused,
 * until such events have gone on for a grace period and so show that the feed's clock is ahead. A
 * maker's counts from when it was sent: to refuse her cancel would leave her quote earning.
 */
public final class EventAdmission {
  private static final long LEAST_ALLOWANCE_SECONDS = 2;

  /**
   * What is known of the market's clock.
   *
   * @param leadSeconds of its last three events that were taken
   * @param earlySinceMillis when the first event refused since then was sent, if any was
   */
  public record MarketClock(
      @JsonProperty("lead_seconds") List<Long> leadSeconds,
      @JsonProperty("early_since_millis") @Nullable Long earlySinceMillis) {
    public static final MarketClock PUNCTUAL = new MarketClock(List.of(0L, 0L, 0L), null);
  }

  /** Whoever keeps the book. */
  public interface Keeper extends RecentFillIds.Listener {
    /** Whether the event's maker has a place in the book, or gets one by it. */
    boolean hasPlace(Event.OfMaker event);

    /** Hears of an event that is early, as it came. */
    default void early(Event event, long leadSeconds) {}
  }

  private final Keeper keeper;
  private final RecentFillIds fills;
  private final long allowanceSeconds;
  private final long maxLeadSeconds;
  private MarketClock clock;

  /** Goes on from the fills and the market's clock as they were left. */
  public EventAdmission(
      Duration grace,
      Duration maxClockSkew,
      Keeper keeper,
      RecentFillIds fills,
      MarketClock clock) {
    this.keeper = keeper;
    this.fills = fills;
    this.clock = clock;
    allowanceSeconds = Math.max(LEAST_ALLOWANCE_SECONDS, grace.toSeconds());
    maxLeadSeconds = maxClockSkew.toSeconds();
  }

  public EventAdmission(Duration grace, Duration maxClockSkew, Keeper keeper) {
    this(grace, maxClockSkew, keeper, new RecentFillIds(), MarketClock.PUNCTUAL);
  }

  /**
   * An arriving event as it counts: none if it does not, and two for a bust of both sides of a
   * trade.
   *
   * @param earliestNanos no fill before this time will be asked about
   */
  public List<? extends Event> admit(Event sent, long sentMillis, long earliestNanos) {
    Event event = hasPlace(sent) ? mend(sent, sentMillis) : null;
    if (event instanceof Event.Bust bust) {
      return fills.lookUp(bust, earliestNanos, keeper);
    }
    Event counted =
        event instanceof Event.Fill fill ? fills.admit(fill, earliestNanos, keeper) : event;
    return counted == null ? List.of() : List.of(counted);
  }

  /** The same for recorded events in time order, whose reader sees to stamps and busts. */
  public boolean admitsRecorded(Event event) {
    return hasPlace(event)
        && !(event instanceof Event.Fill fill && fills.admit(fill, fill.tsNanos(), keeper) == null);
  }

  public boolean hasPlace(Event event) {
    return !(event instanceof Event.OfMaker own) || keeper.hasPlace(own);
  }

  public MarketClock clock() {
    return clock;
  }

  public long leadSeconds(Event event, long sentMillis) {
    long lead = (TimeUnit.NANOSECONDS.toMillis(event.tsNanos()) - sentMillis) / 1_000;
    // The stamp was within the limit by our own clock, so past that the record's time is what is
    // wrong.
    return lead > maxLeadSeconds ? 0 : Math.max(0, lead);
  }

  /** The event as it came; a maker's with an earlier stamp; or null if it is refused. */
  public @Nullable Event mend(Event event, long sentMillis) {
    long lead = leadSeconds(event, sentMillis);
    boolean early = lead > allowanceSeconds && lead > usualLeadSeconds() + allowanceSeconds;
    if (early && event instanceof Event.OfMaker own) {
      keeper.early(event, lead);
      return restamp(own, TimeUnit.MILLISECONDS.toNanos(sentMillis + 1_000 * usualLeadSeconds()));
    }
    if (early) {
      long sinceMillis = clock.earlySinceMillis == null ? sentMillis : clock.earlySinceMillis;
      if (sentMillis - sinceMillis < 1_000 * allowanceSeconds) {
        clock = new MarketClock(clock.leadSeconds, sinceMillis);
        keeper.early(event, lead);
        return null;
      }
    }
    trust(event, sentMillis);
    return event;
  }

  /** Notes an event that has been taken. */
  public void trust(Event event, long sentMillis) {
    long lead = leadSeconds(event, sentMillis);
    List<Long> leads = clock.leadSeconds;
    if (!(event instanceof Event.OfMaker)
        && (clock.earlySinceMillis != null || Collections.frequency(leads, lead) < leads.size())) {
      clock = new MarketClock(List.of(leads.get(1), leads.get(2), lead), null);
    }
  }

  private long usualLeadSeconds() {
    return Collections.max(clock.leadSeconds);
  }

  private static Event restamp(Event.OfMaker own, long tsNanos) {
    String maker = own.maker();
    String symbol = own.symbol();
    if (own instanceof Event.MakerQuote quote) {
      return new Event.MakerQuote(
          tsNanos,
          maker,
          symbol,
          quote.bidNanos(),
          quote.bidSize(),
          quote.askNanos(),
          quote.askSize());
    }
    if (own instanceof Event.Fill fill) {
      return new Event.Fill(
          tsNanos,
          maker,
          symbol,
          fill.side(),
          fill.priceNanos(),
          fill.size(),
          fill.id(),
          fill.counterparty());
    }
    if (own instanceof Event.Position position) {
      return new Event.Position(tsNanos, maker, symbol, position.quantity(), position.clearing());
    }
    return own instanceof Event.Bust bust
        ? new Event.Bust(tsNanos, maker, symbol, bust.id(), bust.size())
        : new Event.CancelAll(tsNanos, maker, ((Event.CancelAll) own).book());
  }
}
