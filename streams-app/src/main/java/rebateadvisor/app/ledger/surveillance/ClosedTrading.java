package rebateadvisor.app.ledger.surveillance;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.config.ExchangeDays;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.config.TradingCalendar;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.QuoteCondition;
import rebateadvisor.solver.market.TradingState;

/**
 * Notices a market that trades while the calendar has it closed, when nothing is paid. Feeds go on
 * quoting through a break or an evening, so quotes count only on a day with no session at all.
 */
public final class ClosedTrading {
  /** An auction's trades may be stamped just outside the hours. */
  private static final Duration MARGIN = Duration.ofMinutes(1);

  private final Alerts alerts;

  // What the calendar says until then.
  private @Nullable LedgerSettings settings;
  private long untilNanos;
  private boolean open;
  private boolean sessionToday;

  public ClosedTrading(Alerts alerts) {
    this.alerts = alerts;
  }

  /** Takes any event, at the ledger's time. */
  @SuppressWarnings("ReferenceEquality") // One object for each period.
  public void accept(Event event, long nowNanos, LedgerSettings inForce) {
    if (inForce != settings || nowNanos >= untilNanos) {
      follow(inForce, Instant.EPOCH.plusNanos(nowNanos));
    }
    if (open || alerts.stands(AlertKind.TRADED_WHILE_CLOSED, "")) {
      return;
    }
    Instant time = Instant.EPOCH.plusNanos(event.tsNanos());
    boolean traded = event instanceof Event.Trade || event instanceof Event.Fill;
    boolean quoted =
        !sessionToday
            && event instanceof Event.Quote quote
            && QuoteCondition.of(quote, TradingState.OPEN) == QuoteCondition.OK;
    if ((traded || quoted)
        && Stream.of(time.minus(MARGIN), time, time.plus(MARGIN))
            .noneMatch(inForce.days()::isOpen)) {
      alerts.raise(
          AlertKind.TRADED_WHILE_CLOSED,
          "",
          "the market %s at %s, while ledger.calendar has it closed, so nothing is paid for that time; if it was open, mend the calendar's hours, holidays or extra_days"
              .formatted(
                  traded ? "traded" : "was trading, by its quotes,",
                  time.truncatedTo(ChronoUnit.SECONDS).atZone(inForce.zone()).toOffsetDateTime()));
    }
  }

  private void follow(LedgerSettings inForce, Instant now) {
    ExchangeDays days = inForce.days();
    TradingCalendar calendar = inForce.calendar();
    settings = inForce;
    untilNanos = ChronoUnit.NANOS.between(Instant.EPOCH, days.nextChange(now));
    open = days.isOpen(now);
    sessionToday = calendar == null || calendar.trades(days.dayOf(now));
    if (open) {
      alerts.clear(AlertKind.TRADED_WHILE_CLOSED, "");
    }
  }
}
