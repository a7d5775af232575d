package rebateadvisor.app.cli.design;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.app.cli.output.StrictOutput;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.tables.TableExport;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.model.InvalidInputException;

@Command(
    name = "export",
    description = "Prints a table as CSV, or the model that the tables came from as YAML.",
    footer = {"%nExample:", "  rebate-advisor export spxw-tables rebates > rebates.csv"})
public final class ExportCommand extends PrintingCommand {
  enum Content {
    REBATES,
    SCHEDULE,
    VALUE,
    POLICY,
    MODEL
  }

  @Parameters(index = "0", paramLabel = "TABLES", description = "A directory that solve wrote.")
  private Path directory;

  @Parameters(
      index = "1",
      paramLabel = "rebates|schedule|value|policy|model",
      description = "What to print. The schedule is the short form of the rebates, for publishing.")
  private Content content;

  @Option(
      names = "--profile",
      paramLabel = "NAME",
      description = "A risk profile's tables, in place of the book's own.")
  private @Nullable String profile;

  @Option(
      names = "--filing",
      description = "With schedule: a table for a fee filing, in money for an hour of quoting.")
  private boolean filing;

  @Override
  protected void run() throws IOException {
    if (filing && content != Content.SCHEDULE) {
      throw new InvalidInputException("--filing goes only with schedule");
    }
    PrintWriter printer = out();
    try (Tables tables = Tables.open(directory)) {
      if (tables.model().averaged() && content != Content.MODEL) {
        note("these tables are by the averaged method, an approximation");
      }
      Tables chosen = profile == null ? tables : tables.profiles().get(profile);
      if (chosen == null) {
        throw new InvalidInputException(
            "--profile must be one of " + tables.profiles().keySet() + ", but is " + profile);
      }
      export(chosen, new BufferedWriter(new StrictOutput(printer), 1 << 16));
    } catch (IOException | UncheckedIOException e) {
      if (!printer.checkError() || !StrictOutput.goesToPipe()) {
        throw e;
      }
      // The reader has had enough, as head does.
    }
  }

  private void export(Tables tables, Writer out) throws IOException {
    TableExport csv = new TableExport(tables, out);
    switch (content) {
      case REBATES -> csv.rebates();
      case SCHEDULE -> {
        if (filing) {
          csv.filing();
        } else {
          csv.schedule();
        }
      }
      case VALUE -> csv.value();
      case POLICY -> csv.policy();
      case MODEL ->
          out.write("# Model " + tables.version() + "\n" + ModelFile.toYaml(tables.model()));
    }
    out.flush();
  }
}
