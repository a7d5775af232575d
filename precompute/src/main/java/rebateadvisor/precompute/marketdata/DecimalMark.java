package rebateadvisor.precompute.marketdata;

import java.util.regex.Pattern;

/**
 * Learns from its numbers whether a file has decimal points or commas. A file with both is refused,
 * as one of them may then separate thousands.
 */
final class DecimalMark {
  private static final Pattern MAY_BE_THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d{3}");

  private final char separator;
  private char mark;
  private String firstSeen = "";

  DecimalMark(char separator) {
    this.separator = separator;
  }

  void makePoint(String column, CsvCells.Text cell) {
    if (separator == ',') {
      return;
    }
    int at = -1;
    for (int i = 0; i < cell.length(); i++) {
      if (cell.charAt(i) == ',' || cell.charAt(i) == '.') {
        if (at >= 0) {
          throw BadEventException.badValue(column, "have no thousands separator", cell);
        }
        at = i;
      }
    }
    if (at < 0) {
      return;
    }
    if (mark == 0) {
      // Spreadsheets write semicolons where the comma is the decimal mark; tabs tell nothing.
      if (separator != ';' && MAY_BE_THOUSANDS.matcher(cell).matches()) {
        throw BadEventException.badValue(
            column,
            "show whether its comma marks decimals or thousands (save the file with decimal"
                + " points)",
            cell);
      }
      mark = cell.charAt(at);
      firstSeen = cell.toString();
    } else if (cell.charAt(at) != mark) {
      throw BadEventException.badValue(
          column,
          "have the decimal mark of the earlier "
              + BadEventException.shown(firstSeen)
              + " and no thousands separator",
          cell);
    }
    cell.set(at, '.');
  }
}
