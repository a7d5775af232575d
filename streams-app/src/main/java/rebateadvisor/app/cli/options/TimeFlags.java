package rebateadvisor.app.cli.options;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.terms.Days;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.solver.model.InvalidInputException;

/** Reads the days, months and times that flags give. */
public final class TimeFlags {
  private TimeFlags() {}

  public static LocalDate day(String flag, String text) {
    try {
      return LocalDate.parse(fourDigitYear(text));
    } catch (DateTimeException e) {
      throw new InvalidInputException(
          flag + " must be a date such as 2023-10-23, but is " + text, e);
    }
  }

  public static YearMonth month(String text) {
    try {
      return YearMonth.parse(fourDigitYear(text));
    } catch (DateTimeException e) {
      throw new InvalidInputException("--month must be a month such as 2023-10, but is " + text, e);
    }
  }

  /** A time without an offset is in the zone. */
  public static long nanos(String flag, String text, @Nullable ZoneId zone) {
    try {
      return Timestamps.parse(text, zone);
    } catch (BadEventException e) {
      throw new InvalidInputException(String.valueOf(e.getMessage()).replaceFirst("^ts", flag), e);
    }
  }

  /** The same in the zone that the ledger had at about that time. */
  public static long nanos(String flag, String text, Days days) {
    return nanos(flag, text, days.zoneAt(nanos(flag, text, ZoneOffset.UTC)));
  }

  private static String fourDigitYear(String text) {
    return text.startsWith("+") || text.startsWith("-") ? "" : text;
  }
}
