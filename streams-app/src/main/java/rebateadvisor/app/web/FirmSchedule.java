package rebateadvisor.app.web;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.tables.TableExport;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.precompute.text.CsvText;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.RiskProfile;

/**
 * The schedule by which one maker is paid, as {@code export schedule} prints it: her risk
 * profile's, if she has one. It says nothing of other profiles, or of who is in hers.
 */
record FirmSchedule(String book, String maker, String model, List<Terms> lines, String csv) {
  private static final int MAX_LINES = 50_000;

  /** One line. A bound of the deltas is null if there is none, as is improving at one tick. */
  record Terms(
      String symbol,
      String side,
      int spreadTicks,
      @Nullable BigDecimal deltaFrom,
      @Nullable BigDecimal deltaTo,
      String target,
      @Nullable BigDecimal improveRebate,
      @Nullable BigDecimal touchRebate,
      @Nullable BigDecimal improvePerContract,
      @Nullable BigDecimal touchPerContract) {}

  /** The caller holds a lease on the tables. It reads all their rows, so it can take long. */
  static FirmSchedule of(ServedBook served, String maker) {
    RiskProfile profile = served.book().roster().profileOf(maker);
    Tables all = served.tables();
    String csv = export(profile == null ? all : requireNonNull(all.profiles().get(profile.name())));
    if (csv.lines().count() > MAX_LINES + 1) {
      throw notPublished("it has more than " + MAX_LINES + " lines");
    }
    Map<String, String> symbolByCell = new HashMap<>();
    for (Option option : served.book().options()) {
      symbolByCell.put(CsvText.of(option.symbol()), option.symbol());
    }
    List<Terms> lines = new ArrayList<>();
    for (NamedCsvRecord row : CsvReader.builder().ofNamedCsvRecord(csv)) {
      lines.add(
          new Terms(
              requireNonNull(symbolByCell.get(row.getField("symbol"))),
              row.getField("side"),
              Integer.parseInt(row.getField("spread_ticks")),
              number(row, "delta_from"),
              number(row, "delta_to"),
              row.getField("target"),
              number(row, "improve_rebate"),
              number(row, "touch_rebate"),
              number(row, "improve_per_contract"),
              number(row, "touch_per_contract")));
    }
    return new FirmSchedule(served.book().name(), maker, served.version(), lines, csv);
  }

  Map<String, Object> json() {
    return Map.of("book", book, "maker", maker, "model", model, "lines", lines);
  }

  private static String export(Tables tables) {
    StringWriter csv = new StringWriter();
    try {
      new TableExport(tables, csv).schedule();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InvalidInputException noShortForm) {
      throw notPublished("it depends on vega as well as delta");
    }
    return csv.toString();
  }

  private static Refusal notPublished(String cause) {
    return new Refusal(
        HttpStatus.CONFLICT,
        "this schedule has no short form, as " + cause + "; your advice gives the rates in force");
  }

  private static @Nullable BigDecimal number(NamedCsvRecord row, String column) {
    String cell = row.getField(column);
    return cell.isEmpty() ? null : new BigDecimal(cell);
  }
}
