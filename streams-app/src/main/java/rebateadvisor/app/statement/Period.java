package rebateadvisor.app.statement;

import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import rebateadvisor.app.accrual.Accrual;
import rebateadvisor.solver.model.InvalidInputException;

/** Whole minutes of event time, from one instant up to but not including another. */
public record Period(Instant from, Instant to) {
  public Period {
    requireWholeMinute("start", from);
    requireWholeMinute("end", to);
    if (!from.isBefore(to)) {
      throw new InvalidInputException(
          "a period must end after it starts, but this runs from " + from + " to " + to);
    }
  }

  public static Period of(LocalDate day, ZoneId zone) {
    return between(day, day.plusDays(1), zone);
  }

  public static Period of(YearMonth month, ZoneId zone) {
    return between(month.atDay(1), month.atEndOfMonth().plusDays(1), zone);
  }

  boolean contains(Instant minute) {
    return !minute.isBefore(from) && minute.isBefore(to);
  }

  private static Period between(LocalDate first, LocalDate next, ZoneId zone) {
    return new Period(first.atStartOfDay(zone).toInstant(), next.atStartOfDay(zone).toInstant());
  }

  private static void requireWholeMinute(String bound, Instant time) {
    Instant earlier = time.truncatedTo(ChronoUnit.MINUTES);
    if (!earlier.equals(time)) {
      throw new InvalidInputException(
          "accruals are by the minute, so a period cannot %s at %s; the nearest whole minutes are %s and %s"
              .formatted(bound, time, earlier, earlier.plus(Accrual.LENGTH)));
    }
  }
}
