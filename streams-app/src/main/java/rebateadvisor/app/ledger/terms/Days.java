package rebateadvisor.app.ledger.terms;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import rebateadvisor.app.config.ExchangeDays;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.StatementPeriod;

/**
 * Says to which of the exchange's days each minute belongs, also where its zone or its hours
 * change. A minute has the latest date that the settings in force have given up to then. So days
 * never overlap and leave no gap, and a change only makes one day longer or shorter.
 */
public final class Days {
  private final NavigableMap<Long, ExchangeDays> byStart = new TreeMap<>();

  /** The first settings also hold for the time before them. */
  public <S> Days(NavigableMap<Long, S> settings, Function<S, ExchangeDays> daysOf) {
    settings.forEach(
        (fromNanos, each) -> {
          ExchangeDays days = daysOf.apply(each);
          ExchangeDays last = byStart.isEmpty() ? null : byStart.lastEntry().getValue();
          if (last == null) {
            byStart.put(Long.MIN_VALUE, days);
          } else if (!(days.byMidnight() && last.byMidnight() && days.zone().equals(last.zone()))) {
            byStart.put(fromNanos + Math.floorMod(-fromNanos, Accrual.LENGTH.toNanos()), days);
          }
        });
  }

  /** From midnight to midnight. */
  public static Days in(ZoneId zone) {
    return by(new ExchangeDays(zone, null));
  }

  public static Days by(ExchangeDays days) {
    return new Days(new TreeMap<>(Map.of(0L, days)), each -> each);
  }

  public ZoneId zoneAt(long tsNanos) {
    return requireNonNull(byStart.floorEntry(tsNanos)).getValue().zone();
  }

  /** Whether no session has ever crossed midnight. */
  public boolean byMidnight() {
    return byStart.values().stream().allMatch(ExchangeDays::byMidnight);
  }

  public LocalDate dayOf(Instant minute) {
    return dayOf(TimeUnit.SECONDS.toNanos(minute.getEpochSecond()));
  }

  public LocalDate dayOf(long tsNanos) {
    LocalDate latest = LocalDate.MIN;
    long endNanos = tsNanos;
    for (Map.Entry<Long, ExchangeDays> days :
        byStart.headMap(tsNanos, true).descendingMap().entrySet()) {
      LocalDate date = days.getValue().dayOf(Instant.EPOCH.plusNanos(endNanos));
      latest = date.isAfter(latest) ? date : latest;
      endNanos = days.getKey() - 1;
    }
    return latest;
  }

  public StatementPeriod of(LocalDate day) {
    return new StatementPeriod(startOf(day), startOf(day.plusDays(1)));
  }

  public StatementPeriod of(YearMonth month) {
    return new StatementPeriod(startOf(month.atDay(1)), startOf(month.plusMonths(1).atDay(1)));
  }

  private Instant startOf(LocalDate day) {
    Instant start = Instant.MAX;
    Instant end = Instant.MAX;
    for (Map.Entry<Long, ExchangeDays> days : byStart.descendingMap().entrySet()) {
      Instant from =
          days.getKey() == Long.MIN_VALUE ? Instant.MIN : Instant.EPOCH.plusNanos(days.getKey());
      Instant first = Collections.max(List.of(from, days.getValue().startOf(day)));
      start = first.isBefore(end) ? first : start;
      end = from;
    }
    return start;
  }
}
