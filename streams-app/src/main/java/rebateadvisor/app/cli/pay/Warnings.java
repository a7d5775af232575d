package rebateadvisor.app.cli.pay;

import java.io.PrintWriter;
import java.util.List;
import rebateadvisor.app.cli.output.TextTable;

/** Prints warnings, which may quote users' text. */
final class Warnings {
  private Warnings() {}

  static void print(List<String> warnings, PrintWriter err) {
    warnings.forEach(warning -> err.println("warning: " + TextTable.plain(warning)));
  }
}
