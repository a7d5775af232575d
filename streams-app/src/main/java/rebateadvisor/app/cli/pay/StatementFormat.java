package rebateadvisor.app.cli.pay;

import java.io.IOException;
import java.io.PrintWriter;
import picocli.CommandLine.Option;
import rebateadvisor.app.cli.output.StrictOutput;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.app.ledger.statement.StatementExport;

/** The flags that say how a statement is printed. */
final class StatementFormat {
  @Option(
      names = "--format",
      paramLabel = "table|csv|json",
      description = "The table rounds; CSV and JSON are exact. Default: table.")
  private TextFormat format = TextFormat.TABLE;

  @Option(
      names = "--by",
      paramLabel = "maker|firm",
      description = "An account for each book and maker, or for each firm. Default: maker.")
  Statement.By by = Statement.By.MAKER;

  void print(Statement statement, PrintWriter out) throws IOException {
    switch (format) {
      case TABLE -> new StatementTable(statement, by, out).print();
      case CSV -> out.print(new StatementExport(statement, by).csv());
      case JSON -> new StatementExport(statement, by).json(out);
    }
    StrictOutput.finish(out);
  }
}
