package rebateadvisor.app.input;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.solver.market.Event;

/**
 * Deals with an event that is stamped in the future, which would otherwise outrank the true events
 * after it and change what is paid. Advice and the ledger each keep one for a book.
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

  private final long allowanceSeconds;
  private final long maxLeadSeconds;
  private MarketClock clock;

  public EventAdmission(ServiceConfig config, MarketClock clock) {
    this.clock = clock;
    allowanceSeconds = Math.max(LEAST_ALLOWANCE_SECONDS, config.grace().toSeconds());
    maxLeadSeconds = config.maxClockSkew().toSeconds();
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
  public @Nullable PackedEvent mend(PackedEvent packed, long sentMillis) {
    Event event = packed.event();
    long lead = leadSeconds(event, sentMillis);
    boolean early = lead > allowanceSeconds && lead > usualLeadSeconds() + allowanceSeconds;
    if (event instanceof Event.OfMaker own) {
      return early
          ? restamp(own, TimeUnit.MILLISECONDS.toNanos(sentMillis + 1_000 * usualLeadSeconds()))
          : packed;
    }
    if (early) {
      long sinceMillis = clock.earlySinceMillis == null ? sentMillis : clock.earlySinceMillis;
      if (sentMillis - sinceMillis < 1_000 * allowanceSeconds) {
        clock = new MarketClock(clock.leadSeconds, sinceMillis);
        return null;
      }
    }
    trust(event, sentMillis);
    return packed;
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

  private static PackedEvent restamp(Event.OfMaker own, long tsNanos) {
    Event event;
    if (own instanceof Event.MakerQuote quote) {
      event =
          new Event.MakerQuote(
              tsNanos,
              own.maker(),
              own.symbol(),
              quote.bidNanos(),
              quote.bidSize(),
              quote.askNanos(),
              quote.askSize());
    } else if (own instanceof Event.Fill fill) {
      event =
          new Event.Fill(
              tsNanos,
              own.maker(),
              own.symbol(),
              fill.side(),
              fill.priceNanos(),
              fill.size(),
              fill.id(),
              fill.counterparty());
    } else if (own instanceof Event.Position position) {
      event =
          new Event.Position(
              tsNanos, own.maker(), own.symbol(), position.quantity(), position.clearing());
    } else if (own instanceof Event.Bust bust) {
      event = new Event.Bust(tsNanos, own.maker(), own.symbol(), bust.id(), bust.size());
    } else {
      event = new Event.CancelAll(tsNanos, own.maker(), ((Event.CancelAll) own).book());
    }
    return PackedEvent.of(event);
  }
}
