package rebateadvisor.precompute.text;

import java.util.regex.Pattern;

/** Users' text as a CSV field. */
public final class CsvText {
  private static final Pattern FORMULA = Pattern.compile("\\s*[-=+@]");

  private CsvText() {}

  /** Puts an apostrophe before text that a spreadsheet would run as a formula. */
  public static String of(String text) {
    return FORMULA.matcher(text).lookingAt() ? "'" + text : text;
  }
}
