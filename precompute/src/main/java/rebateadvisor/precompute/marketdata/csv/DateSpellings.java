package rebateadvisor.precompute.marketdata.csv;

import java.time.Month;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.marketdata.rows.ReadOptions.DateOrder;

/** Rewrites the dates of spreadsheets and databases as ISO 8601. */
public record DateSpellings(@Nullable DateOrder order) {
  private static final Pattern SPELT =
      Pattern.compile(
          "(?:(?<compact>\\d{8})|(?<a>\\d{1,4}|[a-z]{3,9})(?<mark>[-/."
              + " ])(?<b>\\d{1,2}|[a-z]{3,9}),?[-/. ](?<c>\\d{1,4}))(?:T|,?"
              + " +|[-:])(?<hour>\\d{1,2})(?<rest>:\\d\\d:\\d\\d|\\d{4}|:\\d\\d)(?<fraction>[.,]\\d+)?(?:\\h?(?<half>[ap])m)?(?<zone>"
              + " ?(?:Z|UTC|GMT|[-+][\\d:]+))?",
          Pattern.CASE_INSENSITIVE);

  private static final Pattern COMPACT =
      Pattern.compile(
          "^(20\\d\\d)(\\d\\d)(\\d\\d)(\\d\\d)(\\d\\d)(\\d\\d)(?:(\\d{3})|[.,](\\d+))?$");

  private static final Pattern DAY_NUMBER =
      Pattern.compile("\\d{5}[.,]\\d+|\\d\\d?:\\d\\d:[\\d.,]+");

  /** Text that is no known spelling comes back as it is. */
  public CharSequence toIso(CharSequence text) {
    if (isIsoOrEpoch(text)) {
      return isCompact(text)
          ? COMPACT.matcher(text).replaceFirst(DateSpellings::fromCompact)
          : text;
    }
    Matcher parts = SPELT.matcher(text);
    if (!parts.matches()) {
      if (DAY_NUMBER.matcher(text).matches()) {
        throw BadEventException.badValue(
            "ts",
            "be a date and time, not a spreadsheet's day number or a time of day alone",
            text);
      }
      return text;
    }
    String rest = parts.group("rest").replace(":", "");
    if (rest.length() < 4) {
      throw BadEventException.badValue(
          "ts", "have seconds, which a spreadsheet may have dropped", text);
    }
    String day = date(parts, text);
    String time =
        twoDigits(hour(parts, text)) + ":" + rest.substring(0, 2) + ":" + rest.substring(2);
    String fraction = Objects.requireNonNullElse(parts.group("fraction"), "");
    String zone = Objects.requireNonNullElse(parts.group("zone"), "").toUpperCase(Locale.ROOT);
    return day + "T" + time + fraction + zone;
  }

  /** A date alone as ISO 8601; text that is no known spelling comes back as it is. */
  public String dateToIso(CharSequence text) {
    String iso = toIso(text + " 00:00:00").toString();
    return iso.matches("\\d{4}-\\d\\d-\\d\\d[T ].*") ? iso.substring(0, 10) : text.toString();
  }

  /** No epoch time from 2001 to 2100 has 14 or 17 whole digits. */
  private static boolean isCompact(CharSequence text) {
    int length = text.length();
    return length == 14
        || length == 17
        || (length > 14 && (text.charAt(14) == '.' || text.charAt(14) == ','));
  }

  private static String fromCompact(MatchResult parts) {
    return "$1-$2-$3T$4:$5:$6"
        + (parts.group(7) != null ? ".$7" : parts.group(8) != null ? ".$8" : "");
  }

  private static boolean isIsoOrEpoch(CharSequence text) {
    if (text.length() > 16
        && text.charAt(4) == '-'
        && text.charAt(7) == '-'
        && text.charAt(13) == ':') {
      return text.charAt(10) == 'T' || (text.charAt(10) == ' ' && !mayHaveHalfOfDay(text));
    }
    for (int i = 0; i < Math.min(9, text.length()); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return true;
  }

  private static boolean mayHaveHalfOfDay(CharSequence text) {
    for (int i = 16; i < text.length(); i++) {
      if (text.charAt(i) == 'M' || text.charAt(i) == 'm') {
        return true;
      }
    }
    return false;
  }

  private String date(Matcher parts, CharSequence text) {
    String compact = parts.group("compact");
    if (compact != null) {
      return compact.substring(0, 4) + "-" + compact.substring(4, 6) + "-" + compact.substring(6);
    }
    String first = parts.group("a");
    String second = parts.group("b");
    String third = parts.group("c");
    if (first.length() == 4 && !isWord(first)) {
      return first + "-" + month(second, text) + "-" + twoDigits(third);
    }
    if (third.length() != 4) {
      throw BadEventException.badValue("ts", "have a year of four digits", text);
    }
    return dayIsFirst(first, second, parts.group("mark"), text)
        ? third + "-" + month(second, text) + "-" + twoDigits(first)
        : third + "-" + month(first, text) + "-" + twoDigits(second);
  }

  private boolean dayIsFirst(String first, String second, String mark, CharSequence text) {
    if (isWord(first) || isWord(second)) {
      return isWord(second);
    }
    if (order != null) {
      return order == DateOrder.DMY;
    }
    int one = Integer.parseInt(first);
    int other = Integer.parseInt(second);
    if (mark.equals(".") || one > 12 || one == other) {
      return true;
    }
    if (other > 12) {
      return false;
    }
    throw BadEventException.badValue(
        "ts",
        "show whether the day or the month is first (--date-order dmy or mdy can state it)",
        text);
  }

  private static String month(String month, CharSequence text) {
    if (!isWord(month)) {
      return twoDigits(month);
    }
    for (Month known : Month.values()) {
      if (known.name().startsWith(month.toUpperCase(Locale.ROOT))) {
        return twoDigits(Integer.toString(known.getValue()));
      }
    }
    throw BadEventException.badValue("ts", "have its month as a number or in English", text);
  }

  private static String hour(Matcher parts, CharSequence text) {
    String half = parts.group("half");
    if (half == null) {
      return parts.group("hour");
    }
    int hour = Integer.parseInt(parts.group("hour"));
    if (hour < 1 || hour > 12) {
      throw BadEventException.badValue("ts", "have an hour from 1 to 12 before AM or PM", text);
    }
    return Integer.toString(hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0));
  }

  private static boolean isWord(String part) {
    return Character.isLetter(part.charAt(0));
  }

  private static String twoDigits(String number) {
    return number.length() == 1 ? "0" + number : number;
  }
}
