package rebateadvisor.precompute.events;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Times as text, to and from nanoseconds since the epoch. Thread-safe. */
public final class Timestamps {
  private static final long NANOS_PER_SECOND = 1_000_000_000;
  private static final long YEAR_2001_SECONDS = 978_307_200L;

  /** Before any event. */
  public static final long EARLIEST_NANOS = 0;

  private static final long YEAR_2101_SECONDS = 4_133_980_800L;
  private static final int END_OF_MINUTES = "2023-10-23T13:30".length();
  private static final int END_OF_SECONDS = "2023-10-23T13:30:00".length();

  private Timestamps() {}

  /** ISO 8601 in UTC. */
  public static String format(long nanos) {
    return Instant.ofEpochSecond(0, nanos).toString();
  }

  /** The number of the UTC day, from 0 in 1970. */
  public static long utcDay(long nanos) {
    return TimeUnit.NANOSECONDS.toDays(nanos);
  }

  /** Reads ISO 8601 with a zone, or an epoch number in s, ms, µs or ns from 2001 to 2100. */
  public static long parse(CharSequence text) {
    return parse(text, null);
  }

  /** As {@link #parse(CharSequence)}, and a time with no zone of its own is in {@code zone}. */
  public static long parse(CharSequence text, @Nullable ZoneId zone) {
    try {
      boolean dated =
          text.length() >= END_OF_MINUTES && (text.charAt(4) == '-' || text.charAt(4) == '/');
      return dated ? iso(text, zone) : epoch(text);
    } catch (DateTimeException | ArithmeticException e) {
      throw malformed(text);
    }
  }

  private static long epoch(CharSequence text) {
    int wholeEnd = 0;
    while (wholeEnd < text.length()
        && text.charAt(wholeEnd) != '.'
        && text.charAt(wholeEnd) != ',') {
      wholeEnd++;
    }
    long whole = digits(text, 0, wholeEnd);
    long billionths = wholeEnd == text.length() ? 0 : billionths(text, wholeEnd + 1, text.length());
    for (long unitNanos = NANOS_PER_SECOND; unitNanos > 0; unitNanos /= 1000) {
      long unitsPerSecond = NANOS_PER_SECOND / unitNanos;
      long seconds = whole / unitsPerSecond;
      if (seconds >= YEAR_2001_SECONDS && seconds < YEAR_2101_SECONDS) {
        return whole * unitNanos + billionths / unitsPerSecond;
      }
    }
    throw BadEventException.badValue(
        "ts", "be an epoch time in s, ms, us or ns from 2001 to 2100", text);
  }

  private static long iso(CharSequence text, @Nullable ZoneId zone) {
    if (text.charAt(7) != text.charAt(4)
        || "Tt ".indexOf(text.charAt(10)) < 0
        || text.charAt(13) != ':') {
      throw malformed(text);
    }
    boolean hasSeconds = isAt(text, END_OF_MINUTES, ':');
    int end = hasSeconds ? END_OF_SECONDS : END_OF_MINUTES;
    LocalDateTime local =
        LocalDateTime.of(
            (int) digits(text, 0, 4),
            twoDigits(text, 5),
            twoDigits(text, 8),
            twoDigits(text, 11),
            twoDigits(text, 14),
            hasSeconds ? twoDigits(text, END_OF_MINUTES + 1) : 0);
    long nanos = 0;
    if (hasSeconds && (isAt(text, end, '.') || isAt(text, end, ','))) {
      int start = ++end;
      while (end < text.length() && isDigit(text.charAt(end))) {
        end++;
      }
      nanos = billionths(text, start, end);
    }
    ZoneOffset offset = end == text.length() ? offsetIn(zone, local, text) : offset(text, end);
    long seconds = local.toEpochSecond(offset);
    if (seconds < 0 || seconds >= YEAR_2101_SECONDS) {
      throw BadEventException.badValue("ts", "be from 1970 to 2100", text);
    }
    return seconds * NANOS_PER_SECOND + nanos;
  }

  private static ZoneOffset offset(CharSequence text, int from) {
    if (from == text.length() - 1 && Character.toUpperCase(text.charAt(from)) == 'Z') {
      return ZoneOffset.UTC;
    }
    String id = text.toString().substring(from).strip();
    return id.equals("UTC") || id.equals("GMT") ? ZoneOffset.UTC : ZoneOffset.of(id);
  }

  private static ZoneOffset offsetIn(
      @Nullable ZoneId zone, LocalDateTime local, CharSequence text) {
    if (zone == null) {
      throw BadEventException.badValue(
          "ts", "have a zone such as Z or -04:00 (for a file, --zone can state one)", text);
    }
    List<ZoneOffset> offsets = zone.getRules().getValidOffsets(local);
    if (offsets.size() != 1) {
      throw BadEventException.badValue(
          "ts", "have its own offset while the clocks change in " + zone, text);
    }
    return offsets.get(0);
  }

  /** The digits after a point; those past the ninth are checked and dropped. */
  private static long billionths(CharSequence text, int from, int to) {
    int kept = Math.min(to, from + 9);
    long value = digits(text, from, kept);
    for (int i = kept; i < from + 9; i++) {
      value *= 10;
    }
    if (kept < to) {
      digits(text, kept, to);
    }
    return value;
  }

  private static int twoDigits(CharSequence text, int from) {
    return (int) digits(text, from, from + 2);
  }

  private static long digits(CharSequence text, int from, int to) {
    if (from == to || to > text.length()) {
      throw malformed(text);
    }
    long value = 0;
    for (int i = from; i < to; i++) {
      char c = text.charAt(i);
      if (!isDigit(c)) {
        throw malformed(text);
      }
      value = Math.addExact(Math.multiplyExact(value, 10), c - '0');
    }
    return value;
  }

  private static boolean isAt(CharSequence text, int index, char c) {
    return index < text.length() && text.charAt(index) == c;
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static BadEventException malformed(CharSequence text) {
    return BadEventException.badValue(
        "ts", "be ISO 8601, such as 2023-10-23T13:30:00.25Z, or an epoch number in full", text);
  }
}
