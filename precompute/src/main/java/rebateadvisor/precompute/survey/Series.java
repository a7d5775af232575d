package rebateadvisor.precompute.survey;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import rebateadvisor.solver.model.Contract;
import rebateadvisor.solver.model.Symbols;

/**
 * An option's terms.
 *
 * @param inCoin whether its price is in units of the underlying, as on Deribit
 */
public record Series(
    String symbol,
    String underlying,
    Contract.Type type,
    double strike,
    long expiryNanos,
    boolean inCoin) {
  private static final Pattern OSI = Pattern.compile("(.+)\\d{6}([CP])(\\d{8})");
  private static final Pattern DERIBIT =
      Pattern.compile(
          "([A-Z0-9]+(_USD[CT])?)-(\\d{1,2}[A-Z]{3}\\d\\d)-(\\d{1,9}(?:d\\d{1,9})?)-([CP])");
  private static final DateTimeFormatter DERIBIT_DATE =
      new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .appendPattern("dMMMuu")
          .toFormatter(Locale.ENGLISH);

  /**
   * What an OSI or Deribit symbol says. The first is taken to expire at 16:00 in New York, and the
   * second at 08:00 UTC.
   */
  public static Optional<Series> ofSymbol(String symbol) {
    Matcher osi = OSI.matcher(symbol);
    Matcher deribit = DERIBIT.matcher(symbol);
    try {
      if (osi.matches()) {
        Contract.Type type = type(osi.group(2));
        double strike = Long.parseLong(osi.group(3)) / 1e3;
        return Symbols.expiry(symbol)
            .map(date -> nanos(date.atTime(16, 0).atZone(ZoneId.of("America/New_York"))))
            .map(expiry -> new Series(symbol, osi.group(1), type, strike, expiry, false));
      }
      if (!deribit.matches()) {
        return Optional.empty();
      }
      double strike = Double.parseDouble(deribit.group(4).replace('d', '.'));
      LocalDate date = LocalDate.parse(deribit.group(3), DERIBIT_DATE);
      long expiry = nanos(date.atTime(8, 0).atZone(ZoneOffset.UTC));
      boolean inCoins = deribit.group(2) == null;
      return Optional.of(
          new Series(symbol, deribit.group(1), type(deribit.group(5)), strike, expiry, inCoins));
    } catch (DateTimeException noDate) {
      return Optional.empty();
    }
  }

  /** After a split or a merger, an OSI root gets a digit. */
  boolean isAdjusted() {
    return Symbols.expiry(symbol).isPresent()
        && Character.isDigit(underlying.charAt(underlying.length() - 1));
  }

  private static Contract.Type type(String letter) {
    return letter.equals("C") ? Contract.Type.CALL : Contract.Type.PUT;
  }

  private static long nanos(ZonedDateTime time) {
    return TimeUnit.SECONDS.toNanos(time.toEpochSecond());
  }
}
