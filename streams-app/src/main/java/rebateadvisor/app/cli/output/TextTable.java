package rebateadvisor.app.cli.output;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Prints rows in columns. A control character in a cell is shown as a question mark, so it cannot
 * steer the terminal.
 */
public final class TextTable {
  private final List<String> header;
  private final List<List<String>> body = new ArrayList<>();

  public TextTable(String... header) {
    this.header = List.of(header);
  }

  public void add(Object... cells) {
    body.add(Stream.of(cells).map(Object::toString).toList());
  }

  public void print(PrintWriter out) {
    print(out, header, body);
  }

  public static void print(PrintWriter out, List<String> header, List<List<String>> body) {
    List<List<String>> rows =
        Stream.concat(Stream.of(header), body.stream())
            .map(row -> row.stream().map(TextTable::plain).toList())
            .toList();
    int[] widths = new int[header.size()];
    rows.forEach(
        row -> Arrays.setAll(widths, column -> Math.max(widths[column], row.get(column).length())));
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < widths.length; column++) {
        line.append(row.get(column))
            .append(" ".repeat(widths[column] - row.get(column).length() + 2));
      }
      out.println(line.toString().stripTrailing());
    }
  }

  public static String plain(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?");
  }
}
