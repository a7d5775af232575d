package rebateadvisor.app.config;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneOffsetTransition;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where one set of settings has each day start, and when it has the market open. A day starts at
 * midnight, unless that would cut a session in two: then it starts at its open.
 */
public final class ExchangeDays {
  private final ZoneId zone;
  private final @Nullable TradingCalendar calendar;
  private final boolean byMidnight;

  /** With no calendar, the market is always open. */
  public ExchangeDays(ZoneId zone, @Nullable TradingCalendar calendar) {
    this.zone = zone;
    this.calendar = calendar;
    byMidnight = calendar == null || !calendar.crossesMidnight();
  }

  public ZoneId zone() {
    return zone;
  }

  /** Whether every day is a date of the zone's clock. */
  public boolean byMidnight() {
    return byMidnight;
  }

  public LocalDate dayOf(Instant time) {
    LocalDate date = LocalDate.ofInstant(time, zone);
    if (byMidnight) {
      return date;
    }
    return time.isBefore(startOf(date))
        ? date.minusDays(1)
        : time.isBefore(startOf(date.plusDays(1))) ? date : date.plusDays(1);
  }

  public Instant startOf(LocalDate day) {
    Instant midnight = day.atStartOfDay(zone).toInstant();
    if (byMidnight) {
      return midnight;
    }
    List<Instant> own = changesOn(day);
    List<Instant> before = changesOn(day.minusDays(1));
    Instant lastClose = before.isEmpty() ? midnight : before.get(before.size() - 1);
    if (own.isEmpty()) {
      return lastClose.isAfter(midnight) ? lastClose : midnight;
    }
    return own.get(0).isBefore(midnight) || lastClose.isAfter(midnight)
        ? own.get(0).truncatedTo(ChronoUnit.MINUTES)
        : midnight;
  }

  public boolean isOpen(Instant time) {
    return calendar == null
        || changesOn(dayOf(time)).stream().filter(each -> !each.isAfter(time)).count() % 2 == 1;
  }

  /** Null if the day has no session, or there is no calendar. */
  public @Nullable Instant closeOf(LocalDate day) {
    List<Instant> changes = changesOn(day);
    return changes.isEmpty() ? null : changes.get(changes.size() - 1);
  }

  /** The next open, close or start of a day after this time. */
  public Instant nextChange(Instant time) {
    LocalDate day = dayOf(time);
    return changesOn(day).stream()
        .filter(time::isBefore)
        .findFirst()
        .orElseGet(() -> startOf(day.plusDays(1)));
  }

  /** The calendar's open time in the month from this time on. */
  public Duration openTimeLeft(YearMonth month, Instant now) {
    Duration left = Duration.ZERO;
    for (int date = 1; date <= month.lengthOfMonth(); date++) {
      List<Instant> changes = changesOn(month.atDay(date));
      for (int open = 0; open < changes.size(); open += 2) {
        Instant from = Collections.max(List.of(now, changes.get(open)));
        Instant to = Collections.max(List.of(now, changes.get(open + 1)));
        left = left.plus(Duration.between(from, to));
      }
    }
    return left;
  }

  private List<Instant> changesOn(LocalDate day) {
    return calendar == null
        ? List.of()
        : calendar.changesOn(day).stream().map(this::instantOf).toList();
  }

  /** A time that the clocks skip comes when they jump, which keeps the times in order. */
  private Instant instantOf(LocalDateTime time) {
    ZoneOffsetTransition jump = zone.getRules().getTransition(time);
    return jump != null && jump.isGap() ? jump.getInstant() : time.atZone(zone).toInstant();
  }
}
