package rebateadvisor.app.cli.pay;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rebateadvisor.app.cli.options.DataFormatOptions;
import rebateadvisor.app.cli.options.ListingOption;
import rebateadvisor.app.cli.options.TimeFlags;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.app.cli.output.ReadProgress;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.ledger.past.FileLedger;
import rebateadvisor.solver.model.InvalidInputException;

/** The tables that recorded events are paid under. */
final class TablesOption {
  @Option(
      names = "--tables",
      paramLabel = "TABLES[@TIME]",
      description =
          "A directory that solve wrote. Repeat it for each book, and for each later model with the"
              + " event time from which that pays.")
  private List<String> given = new ArrayList<>();

  @Mixin private ListingOption listing = new ListingOption();

  boolean isEmpty() {
    return given.isEmpty();
  }

  /** Opens the tables and reads the files. The command prints the warnings. */
  FileLedger read(
      List<Path> data,
      DataFormatOptions format,
      ServiceConfig config,
      SolvedTables solved,
      PrintingCommand command) {
    PrintWriter err = command.err();
    if (given.isEmpty()) {
      throw new InvalidInputException("give --tables, the directory that solve wrote");
    }
    FileLedger ledger =
        new FileLedger(
            given.stream().map(text -> parse(text, config.ledger().zone())).toList(), config);
    try (ReadProgress progress = ReadProgress.of(data, err)) {
      command.warnAll(
          ledger.read(
              () -> format.open(data, progress), listing.events(data, format, err), solved::open));
      return ledger;
    } catch (RuntimeException e) {
      ledger.close();
      throw e;
    }
  }

  private static FileLedger.TablesFrom parse(String text, ZoneId zone) {
    int at = text.lastIndexOf('@');
    return at < 0 || Files.isDirectory(Path.of(text))
        ? new FileLedger.TablesFrom(Path.of(text), 0)
        : new FileLedger.TablesFrom(
            Path.of(text.substring(0, at)),
            TimeFlags.nanos("the time in --tables", text.substring(at + 1), zone));
  }
}
