package rebateadvisor.app.gateway.session;

import java.util.List;
import java.util.regex.Pattern;

/** Takes passwords out of text that is about to be logged or published. */
record Secrets(List<String> values) {
  /** SecureData, RawData, Password, NewPassword and their encrypted forms. */
  static final String TAGS = "91|96|554|925|1402|1404";

  private static final Pattern FIELD = Pattern.compile("(?<!\\d)(" + TAGS + ")=[^\\x01]*");
  private static final Pattern HEX_DUMP = Pattern.compile("(?is)hexdump.*");

  String hideFields(String message) {
    return FIELD.matcher(message).replaceAll("$1=***");
  }

  /** Also hides the session file's own passwords wherever they stand, and bytes in hexadecimal. */
  String hide(String text) {
    String hidden = HEX_DUMP.matcher(hideFields(text)).replaceAll("...)");
    for (String value : values) {
      hidden = hidden.replace(value, "***");
    }
    return hidden.replace('\u0001', '|').replaceAll("\\p{Cntrl}", " ");
  }

  @Override
  public String toString() {
    return "***";
  }
}
