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
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.StatementPeriod;

/**
 * Says to which of the exchange's days each minute belongs, also where its zone changes. A minute
 * has the latest date that the clocks in force have shown up to then. So days never overlap and
 * leave no gap, and a change of zone only makes one day longer or shorter.
 */
public final class Days {
  private final NavigableMap<Long, ZoneId> zoneByStart = new TreeMap<>();

  /** The first settings' zone also holds for the time before them. */
  public <S> Days(NavigableMap<Long, S> settings, Function<S, ZoneId> zoneOf) {
    settings.forEach(
        (fromNanos, each) -> {
          ZoneId zone = zoneOf.apply(each);
          if (zoneByStart.isEmpty()) {
            zoneByStart.put(Long.MIN_VALUE, zone);
          } else if (!zone.equals(zoneByStart.lastEntry().getValue())) {
            zoneByStart.put(fromNanos + Math.floorMod(-fromNanos, Accrual.LENGTH.toNanos()), zone);
          }
        });
  }

  public static Days in(ZoneId zone) {
    return new Days(new TreeMap<>(Map.of(0L, zone)), each -> each);
  }

  public ZoneId zoneAt(long tsNanos) {
    return requireNonNull(zoneByStart.floorEntry(tsNanos)).getValue();
  }

  public LocalDate dayOf(Instant minute) {
    return dayOf(TimeUnit.SECONDS.toNanos(minute.getEpochSecond()));
  }

  public LocalDate dayOf(long tsNanos) {
    LocalDate latest = LocalDate.MIN;
    long endNanos = tsNanos;
    for (Map.Entry<Long, ZoneId> zone :
        zoneByStart.headMap(tsNanos, true).descendingMap().entrySet()) {
      LocalDate date = LocalDate.ofInstant(Instant.EPOCH.plusNanos(endNanos), zone.getValue());
      latest = date.isAfter(latest) ? date : latest;
      endNanos = zone.getKey() - 1;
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
    for (Map.Entry<Long, ZoneId> zone : zoneByStart.descendingMap().entrySet()) {
      Instant from =
          zone.getKey() == Long.MIN_VALUE ? Instant.MIN : Instant.EPOCH.plusNanos(zone.getKey());
      Instant first = Collections.max(List.of(from, day.atStartOfDay(zone.getValue()).toInstant()));
      start = first.isBefore(end) ? first : start;
      end = from;
    }
    return start;
  }
}
