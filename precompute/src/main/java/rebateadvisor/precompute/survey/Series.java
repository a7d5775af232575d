package rebateadvisor.precompute.survey;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import rebateadvisor.solver.model.Contract;
import rebateadvisor.solver.model.Symbols;

/**
 * An option's terms.
 *
 * @param inCoin whether its price is in units of the underlying, as on Deribit and OKX; from a
 *     symbol alone, whether it may be
 */
public record Series(
    String symbol,
    String underlying,
    Contract.Type type,
    double strike,
    long expiryNanos,
    boolean inCoin) {
  private static final Pattern OSI = Pattern.compile("(.+)\\d{6}([CP])(\\d{8})");

  /** Deribit's and Bybit's have a date such as 27MAR26, and Binance's and OKX's 260327. */
  private static final Pattern CRYPTO =
      Pattern.compile(
          "(?<underlying>[A-Z0-9]+(?<pair>_USD[CT]|-USD[CT]?(?:_UM)?)?)"
              + "-(?:(?<named>\\d{1,2}[A-Z]{3}\\d\\d)|(?<digits>\\d{6}))"
              + "-(?<strike>\\d{1,9}(?:[d.]\\d{1,9})?)-(?<right>[CP])(?<settled>-USD[CT])?");

  private static final ZoneId NEW_YORK = ZoneId.of("America/New_York");

  /** The OSI roots whose series trade until 16:15 on their last day. */
  private static final Set<String> LATE_ROOTS = Set.of("SPY", "QQQ", "IWM", "DIA");

  /** Those that settle at the open, and so last trade until 16:15 on the weekday before. */
  private static final Set<String> MORNING_ROOTS =
      Set.of("SPX", "NDX", "RUT", "DJX", "VIX", "VIXW");

  private static final DateTimeFormatter DERIBIT_DATE =
      new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .appendPattern("dMMMuu")
          .toFormatter(Locale.ENGLISH);

  /**
   * What an OSI symbol or a crypto venue's says. The first is taken to expire at 16:00 in New York,
   * and the second at 08:00 UTC.
   */
  public static Optional<Series> ofSymbol(String symbol) {
    Matcher osi = OSI.matcher(symbol);
    Matcher crypto = CRYPTO.matcher(symbol);
    try {
      if (osi.matches()) {
        Contract.Type type = type(osi.group(2));
        double strike = Long.parseLong(osi.group(3)) / 1e3;
        return Symbols.expiry(symbol)
            .map(date -> nanos(date.atTime(16, 0).atZone(NEW_YORK)))
            .map(expiry -> new Series(symbol, osi.group(1), type, strike, expiry, false));
      }
      if (!crypto.matches()) {
        return Optional.empty();
      }
      double strike = Double.parseDouble(crypto.group("strike").replace('d', '.'));
      LocalDate date =
          crypto.group("named") != null
              ? LocalDate.parse(crypto.group("named"), DERIBIT_DATE)
              : LocalDate.parse("20" + crypto.group("digits"), DateTimeFormatter.BASIC_ISO_DATE);
      long expiry = nanos(date.atTime(8, 0).atZone(ZoneOffset.UTC));
      String settled = Objects.requireNonNullElse(crypto.group("settled"), "");
      boolean inCoins =
          crypto.group("pair") == null
              ? crypto.group("named") != null && settled.isEmpty()
              : crypto.group("pair").equals("-USD");
      return Optional.of(
          new Series(
              symbol,
              crypto.group("underlying") + settled,
              type(crypto.group("right")),
              strike,
              expiry,
              inCoins));
    } catch (DateTimeException noDate) {
      return Optional.empty();
    }
  }

  /** When it stops trading, if nothing but its symbol tells. */
  long lastTradingNanos() {
    LocalDate date = Symbols.expiry(symbol).orElse(null);
    if (date == null || !(LATE_ROOTS.contains(underlying) || MORNING_ROOTS.contains(underlying))) {
      return expiryNanos;
    }
    int daysBefore =
        LATE_ROOTS.contains(underlying) ? 0 : date.getDayOfWeek() == DayOfWeek.MONDAY ? 3 : 1;
    return nanos(date.minusDays(daysBefore).atTime(16, 15).atZone(NEW_YORK));
  }

  /**
   * Whether a price shows that the premiums are dollars, as Bybit's are under Deribit's symbols. A
   * call is worth less than its coin, and no venue prices options on a cheap coin in that coin.
   */
  boolean showsDollars(double price) {
    return strike < 20 || price > (type == Contract.Type.CALL ? 1 : 10);
  }

  Series inDollars() {
    return new Series(symbol, underlying, type, strike, expiryNanos, false);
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
