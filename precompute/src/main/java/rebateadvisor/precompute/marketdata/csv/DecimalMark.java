package rebateadvisor.precompute.marketdata.csv;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import rebateadvisor.precompute.events.BadEventException;

/**
 * Learns from its numbers whether a file has decimal points or commas, and rewrites them with a
 * point and no thousands separator. What could be either is refused.
 */
final class DecimalMark {
  private static final Pattern EITHER = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED =
      Pattern.compile(
          "[-+]?[1-9]\\d{0,2}(?<group>[.,'\\h])\\d{3}(?:\\k<group>\\d{3})*(?:(?!\\k<group>)(?<mark>[.,])\\d+)?");

  private final char separator;

  /** 0 until a number has had one. */
  private char mark;

  /** Whether the mark was seen where it could not have separated thousands. */
  private boolean sure;

  private String firstSeen = "";

  DecimalMark(char separator) {
    this.separator = separator;
  }

  void makePoint(String column, CsvCells.Text cell) {
    if (separator == ',' && mark == '.' && sure && !cell.isQuoted()) {
      // Nearly every cell of nearly every file.
      return;
    }
    int at = -1;
    int marks = 0;
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c == ',' || c == '.' || c == '\'' || c == ' ' || c > '~') {
        at = i;
        marks++;
      }
    }
    if (marks == 0) {
      return;
    }
    char last = cell.charAt(at);
    if (marks > 1 || (last != '.' && last != ',') || (sure && last != mark)) {
      ungroup(column, cell);
      return;
    }
    if (!sure) {
      boolean either = EITHER.matcher(cell).matches();
      // Spreadsheets write semicolons where the comma is the decimal mark; the rest tell nothing.
      if (either && last == ',' && separator != ';') {
        throw BadEventException.badValue(
            column,
            "show whether its comma marks decimals or thousands (save the file with decimal points"
                + " and no thousands separator)",
            cell);
      }
      learn(column, cell, last, !either);
    }
    cell.set(at, '.');
  }

  private void ungroup(String column, CsvCells.Text cell) {
    String text = cell.toString();
    Matcher parts = GROUPED.matcher(text);
    if (!parts.matches()) {
      if (sure && text.indexOf(mark == '.' ? ',' : '.') >= 0) {
        throw otherMark(column, cell);
      }
      // No number, which its parser will say.
      return;
    }
    String group = parts.group("group");
    if (parts.group("mark") != null) {
      learn(column, cell, parts.group("mark").charAt(0), true);
    } else if (group.equals(".") || group.equals(",")) {
      learn(column, cell, group.equals(".") ? ',' : '.', true);
    }
    cell.shorten(text.replace(group, "").replace(',', '.'));
  }

  private void learn(String column, CharSequence cell, char seen, boolean surely) {
    if (mark == 0) {
      mark = seen;
      firstSeen = cell.toString();
    } else if (seen != mark) {
      throw otherMark(column, cell);
    }
    sure |= surely;
  }

  private BadEventException otherMark(String column, CharSequence cell) {
    String rule = "be a number with a decimal " + (mark == '.' ? "point" : "comma");
    return BadEventException.badValue(
        column, rule + ", like the earlier " + BadEventException.shown(firstSeen), cell);
  }
}
