package rebateadvisor.app.eventtime;

import static rebateadvisor.app.formats.FormatFiles.BOOK;

import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.advice.Adviser;
import rebateadvisor.app.config.Mode;
import rebateadvisor.app.formats.FormatFiles;
import rebateadvisor.app.input.BookState;
import rebateadvisor.app.models.ChangeSource;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.app.state.Json;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.tables.TableExport;
import rebateadvisor.precompute.tables.TableWriter;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Model;

/**
 * Writes the samples that come from running a book. Not named as a test, so run only on request.
 */
class WriteBookFormats {
  @Test
  void write(@TempDir Path scratch) throws Exception {
    Path to = FormatFiles.destination();
    Model model =
        ModelFile.parse(
            Files.readString(Path.of("../examples/heston.yaml"))
                    .replace("XYZ-231117", BOOK)
                    .replace("limit: 5", "limit: 2")
                + "numerics: {delta_resolution: 0.25, time_steps: 400}",
            "heston.yaml");
    ModelFile.write(model, to.resolve("model.yaml"), "Made-up figures.");
    TableWriter.write(RebateDesigner.design(model, 1), scratch.resolve("solved"));
    try (ZipOutputStream zip =
            new ZipOutputStream(Files.newOutputStream(to.resolve("tables.zip")));
        Stream<Path> files = Files.list(scratch.resolve("solved"))) {
      for (Path file : files.sorted().toList()) {
        zip.putNextEntry(new ZipEntry(file.getFileName().toString()));
        Files.copy(file, zip);
      }
    }
    try (Tables tables = Tables.open(scratch.resolve("solved"));
        Writer csv = Files.newBufferedWriter(to.resolve("tables-rebates.csv"))) {
      new TableExport(tables, csv).rebates();
    }

    try (BookHarness book = new BookHarness(scratch, "", model)) {
      book.send(
          new Event.Underlying(Fixtures.nanos(0), BOOK, 4230, 0.05),
          Fixtures.makerQuote(0, "MM1", FormatFiles.CALL, "1.05", "1.10"),
          Fixtures.position(0, "MM2", FormatFiles.CALL, 100),
          BookFormatsTest.FILL);
      IntStream.rangeClosed(0, 9)
          .forEach(step -> book.send(Fixtures.quote(10 * step, FormatFiles.CALL, "1.00", "1.10")));
      book.fallSilent(6);
      FormatFiles.write(to.resolve("book-store.tsv"), book.store.entries);
      Map<String, byte[]> waiting = new LinkedHashMap<>();
      book.waiting.forEach(
          (atNanos, events) ->
              events.forEach(json -> waiting.put(atNanos + " " + waiting.size(), json)));
      FormatFiles.write(to.resolve("book-waiting.tsv"), waiting);

      Map<String, byte[]> records = new LinkedHashMap<>();
      records.put("accrual", book.accruals.get(0).write());
      records.put("alert", Json.write(book.alerts.get(0)));
      records.put("ledger status", Json.write(book.status));
      records.put(
          "command",
          Json.write(
              ModelCommand.serve(model, ChangeSource.COMMAND_LINE, "a sample", Mode.PINNED)));
      book.handleCommand(ModelCommand.setMode(BOOK, Mode.AUTOMATIC, "a sample"));
      book.handleCommand(ModelCommand.retire(BOOK, "a sample"));
      book.models.forEach(
          entry -> records.put("model " + entry.action().label(), Json.write(entry)));
      try (Tables tables = Tables.open(scratch.resolve("solved"))) {
        BookState state = new BookState();
        state.apply(Fixtures.quote(0, FormatFiles.CALL, "1.00", "1.10"));
        state.apply(Fixtures.position(0, "MM1", FormatFiles.CALL, 1));
        Adviser adviser = new Adviser(new ServedBook(tables), state);
        adviser.adviseAll(false, advice -> {});
        records.put("snapshot", Json.write(adviser.snapshot()));
      }
      FormatFiles.write(to.resolve("records.tsv"), records);
    }
  }
}
