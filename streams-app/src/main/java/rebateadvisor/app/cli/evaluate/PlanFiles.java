package rebateadvisor.app.cli.evaluate;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.cli.output.OutputFiles;
import rebateadvisor.precompute.modelfile.CalibratedOn;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.precompute.plan.BookOutlook;
import rebateadvisor.precompute.plan.Outlook;
import rebateadvisor.precompute.plan.Plan;
import rebateadvisor.precompute.plan.Sensitivity;
import rebateadvisor.precompute.tables.TableExport;
import rebateadvisor.precompute.tables.TableWriter;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.precompute.text.Decimals;

/** Writes what {@code plan} chose into a directory. */
record PlanFiles(Path directory, Plan plan) {
  static final String JSON_FILE = "plan.json";
  static final String BOARD_FILE = "board.html";
  static final String FILING_FILE = "filing.html";

  /** By book. A name that a file system would refuse or confuse is made plain. */
  Map<String, String> names() {
    Map<String, String> names = new LinkedHashMap<>();
    Set<String> taken = new HashSet<>(Set.of("service"));
    for (BookOutlook book : plan.outlook().books()) {
      String name = book.book().name().replaceAll("^[.-]|[^A-Za-z0-9_.-]", "_");
      while (!taken.add(name.toLowerCase(Locale.ROOT))) {
        name += "_";
      }
      names.put(book.book().name(), name);
    }
    return names;
  }

  List<Path> tables() {
    return names().values().stream().map(name -> directory.resolve(name + "-tables")).toList();
  }

  /** Writes each model with its tables, and gives the annex of each that pays anything. */
  Map<String, String> writeModels(List<CalibratedOn> data, int threads) throws IOException {
    Map<String, String> annexes = new HashMap<>();
    Map<String, String> names = names();
    for (int index = 0; index < data.size(); index++) {
      BookOutlook book = plan.outlook().books().get(index);
      String name = requireNonNull(names.get(book.book().name()));
      ModelFile.write(
          book.design().model(),
          directory.resolve(name + ".yaml"),
          "Planned within a budget of %s a month. Nothing is paid at an option's unpaid_spreads."
              .formatted(Decimals.format(plan.budget())),
          data.get(index));
      TableWriter.write(book.design(), tables().get(index), threads);
      Path annex = directory.resolve(name + "-annex.csv");
      Files.deleteIfExists(annex);
      if (book.planned().cost() > 0) {
        StringWriter csv = new StringWriter();
        try (Tables tables = Tables.open(tables().get(index))) {
          new TableExport(tables, csv).filing();
        }
        OutputFiles.write(annex, csv.toString());
        annexes.put(book.book().name(), annex.getFileName().toString());
      }
    }
    return annexes;
  }

  private ArrayNode series(BookOutlook book) {
    ArrayNode series = JsonNodeFactory.instance.arrayNode();
    for (int index = 0; index < book.planned().options(); index++) {
      int option = index;
      series
          .addObject()
          .put("symbol", book.book().canonicalSymbol(option))
          .put("tick", book.design().model().tick(option))
          .put(
              "cost_per_month",
              plan.outlook().hours()
                  * IntStream.rangeClosed(1, book.book().spreadLevels())
                      .mapToDouble(ticks -> book.planned().costOf(option, ticks))
                      .sum())
          .put("ticks_saved", book.planned().ticksSavedOf(option))
          .put("ticks_saved_unpaid", book.unpaid().ticksSavedOf(option));
    }
    return series;
  }

  ObjectNode json(@Nullable Sensitivity sensitivity) {
    Outlook outlook = plan.outlook();
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("cost_per_month", outlook.costPerMonth())
            .put("ticks_saved", outlook.ticksSaved())
            .put("ticks_saved_unpaid", outlook.perOption(book -> book.unpaid().ticksSaved()))
            .put("quiet_month", outlook.perMonth(book -> book.planned().quietCost()))
            .put("busy_month", outlook.perMonth(book -> book.planned().busyCost()))
            .put("full_cost_per_month", plan.fullCost())
            .put("budget", plan.budget())
            .put("hours", outlook.hours())
            .put("currency", outlook.currency())
            .put("exhaustive", plan.exhaustive());
    ArrayNode books = json.putArray("books");
    Map<String, String> names = names();
    for (BookOutlook book : outlook.books()) {
      books
          .addObject()
          .put("book", book.book().name())
          .put("model", ModelVersion.of(book.design().model()))
          .put("file", names.get(book.book().name()) + ".yaml")
          .put("options", book.planned().options())
          .put("cost_per_month", outlook.hours() * book.planned().cost())
          .put("ticks_saved", book.planned().ticksSaved())
          .set("series", series(book));
    }
    ArrayNode curve = json.putArray("curve");
    plan.curve()
        .forEach(
            point ->
                curve
                    .addObject()
                    .put("cost_per_month", point.costPerMonth())
                    .put("ticks_saved", point.ticksSaved()));
    ArrayNode rows = json.putArray("sensitivity");
    for (Sensitivity.Row row :
        sensitivity == null ? List.<Sensitivity.Row>of() : sensitivity.rows()) {
      rows.addObject()
          .put("keys", row.figure().keys)
          .put("at_half", FigureText.orNull(row.atHalf()))
          .put("at_twice", FigureText.orNull(row.atTwice()));
    }
    return json;
  }
}
