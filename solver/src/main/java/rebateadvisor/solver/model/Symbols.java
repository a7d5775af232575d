package rebateadvisor.solver.model;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** Decides when two spellings are one option. */
public final class Symbols {
  private static final String PREFIX = "O:";
  private static final int MAX_ROOT_CHARS = 6;
  private static final int EXPIRY_CHARS = 6;

  /** What follows the root in an OSI symbol: the expiry, C or P, and eight digits of strike. */
  private static final int SERIES_CHARS = EXPIRY_CHARS + 1 + 8;

  private Symbols() {}

  /** An OSI symbol without its padding or {@code O:} prefix; any other symbol as it is. */
  public static String canonical(String symbol) {
    // No regular expression, as this runs for every row of a feed.
    String trimmed = symbol.strip();
    int rootStart = trimmed.startsWith(PREFIX) ? PREFIX.length() : 0;
    int seriesStart = trimmed.length() - SERIES_CHARS;
    int rootEnd = seriesStart;
    while (rootEnd > rootStart && trimmed.charAt(rootEnd - 1) == ' ') {
      rootEnd--;
    }
    boolean decorated = rootStart > 0 || rootEnd < seriesStart;
    return decorated && isRoot(trimmed, rootStart, rootEnd) && isSeries(trimmed, seriesStart)
        ? trimmed.substring(rootStart, rootEnd) + trimmed.substring(seriesStart)
        : trimmed;
  }

  /** The expiry date in a canonical OSI symbol; empty for any other symbol. */
  public static Optional<LocalDate> expiry(String symbol) {
    int start = symbol.length() - SERIES_CHARS;
    if (!isRoot(symbol, 0, start) || !isSeries(symbol, start)) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          LocalDate.parse(
              "20" + symbol.substring(start, start + EXPIRY_CHARS),
              DateTimeFormatter.BASIC_ISO_DATE));
    } catch (DateTimeException noDate) {
      return Optional.empty();
    }
  }

  /** The end of that date in this zone; {@link Long#MAX_VALUE} for any other symbol. */
  public static long expiryNanos(String symbol, ZoneId zone) {
    return expiry(symbol)
        .map(date -> TimeUnit.SECONDS.toNanos(date.plusDays(1).atStartOfDay(zone).toEpochSecond()))
        .orElse(Long.MAX_VALUE);
  }

  private static boolean isRoot(String text, int from, int to) {
    for (int i = from; i < to; i++) {
      char c = text.charAt(i);
      if (!((c >= 'A' && c <= 'Z') || isDigit(c) || c == '.')) {
        return false;
      }
    }
    return to > from && to - from <= MAX_ROOT_CHARS;
  }

  private static boolean isSeries(String text, int from) {
    for (int i = 0; i < SERIES_CHARS; i++) {
      char c = text.charAt(from + i);
      if (!(i == EXPIRY_CHARS ? c == 'C' || c == 'P' : isDigit(c))) {
        return false;
      }
    }
    return true;
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}
