package rebateadvisor.solver.model;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Decides when two spellings are one option. */
public final class Symbols {
  private static final Pattern OSI = Pattern.compile("(?:O:)?([A-Z0-9.]{1,6}) *(\\d{6}[CP]\\d{8})");
  private static final int OSI_MIN_LENGTH = 16;

  private Symbols() {}

  /** An OSI symbol without its padding or {@code O:} prefix; any other symbol as it is. */
  public static String canonical(String symbol) {
    String trimmed = symbol.strip();
    if (trimmed.length() < OSI_MIN_LENGTH
        || (trimmed.indexOf(' ') < 0 && !trimmed.startsWith("O:"))) {
      return trimmed;
    }
    Matcher osi = OSI.matcher(trimmed);
    return osi.matches() ? osi.group(1) + osi.group(2) : trimmed;
  }
}
