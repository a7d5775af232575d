package rebateadvisor.app.cli.evaluate;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.precompute.marketdata.rows.RowTally;
import rebateadvisor.precompute.text.FigureFormat;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.simulation.Figure;
import rebateadvisor.solver.simulation.Measure;
import rebateadvisor.solver.simulation.Outcome;

/** Schedules side by side, as a table or as JSON. */
final class Comparison {
  static final String NONE = "none";
  static final String EXISTING = "existing";
  static final String DESIGNED = "designed";

  private final Book book;
  private final ObjectNode json = new ObjectMapper().createObjectNode();
  private final List<String> facts = new ArrayList<>();
  private final Map<String, List<Outcome>> outcomes = new LinkedHashMap<>();
  private final Map<String, List<String>> checks = new LinkedHashMap<>();

  Comparison(Book book) {
    this.book = book;
  }

  ObjectNode json() {
    return json;
  }

  /** A line above the table. */
  void say(String label, String format, Object... values) {
    facts.add(
        TextTable.plain("%-8s".formatted(label) + String.format(Locale.ROOT, format, values)));
  }

  /** The designed schedule comes last. */
  void add(String schedule, List<Outcome> batches) {
    outcomes.put(schedule, batches);
    for (Measure measure : measures()) {
      FigureFormat.put(
          json.withObjectProperty("schedules").withObjectProperty(schedule),
          measure.label(),
          figure(measure, schedule));
      if (schedule.equals(DESIGNED)) {
        FigureFormat.put(
            json.withObjectProperty("designed_less_" + baseline()),
            measure.label(),
            change(measure));
      }
    }
  }

  /** Sets the simulated objective beside the solver's value of it. */
  void check(String schedule, Figure objective, double phi) {
    ObjectNode node = json.withObjectProperty("schedules").withObjectProperty(schedule);
    FigureFormat.put(node, "objective", objective);
    node.put("solver_value", phi);
    double error = objective.standardError();
    // With no randomness left, the error is only rounding.
    boolean random = error > 1e-9 * Math.abs(phi);
    String errors =
        random ? String.format(Locale.ROOT, "%+.1f", (objective.value() - phi) / error) : "n/a";
    String solved = FigureFormat.rounded(phi, FigureFormat.decimals(phi, error));
    checks.put(schedule, List.of(schedule, FigureFormat.text(objective, 1), solved, errors));
  }

  void sayRows(RowTally tally) {
    StringJoiner rows = new StringJoiner(", ");
    for (RowTally.Fate fate : RowTally.Fate.values()) {
      long count = tally.count(fate);
      json.withObjectProperty("rows").put(fate.label(), count);
      if (count > 0) {
        rows.add(String.format(Locale.ROOT, "%,d %s", count, fate.label().replace('_', ' ')));
      }
    }
    say("Rows", "%s", rows);
  }

  void printFacts(PrintWriter out) {
    facts.forEach(out::println);
    out.println();
  }

  void printSchedules(PrintWriter out) {
    List<String> header = new ArrayList<>(List.of("± one standard error"));
    header.addAll(outcomes.keySet());
    header.add("designed less " + baseline());
    List<List<String>> rows = new ArrayList<>();
    for (Measure measure : measures()) {
      double scale =
          measure == Measure.IMPROVING_SHARE || measure == Measure.ABSENT_SHARE ? 100 : 1;
      List<String> row = new ArrayList<>(List.of(title(measure)));
      outcomes
          .keySet()
          .forEach(schedule -> row.add(FigureFormat.text(figure(measure, schedule), scale)));
      row.add(FigureFormat.text(change(measure), scale));
      rows.add(row);
    }
    TextTable.print(out, header, rows);
    if (!checks.isEmpty()) {
      out.println();
      out.println("The maker's objective over one horizon, in price points:");
      TextTable.print(
          out,
          List.of("Schedule", "Simulated", "Solver", "Gap in standard errors"),
          List.copyOf(checks.values()));
    }
  }

  private List<Measure> measures() {
    return Arrays.stream(Measure.values())
        .filter(measure -> measure != Measure.RMS_VEGA || book.maker().vega() != null)
        .toList();
  }

  private String baseline() {
    return outcomes.containsKey(EXISTING) ? EXISTING : NONE;
  }

  private Figure figure(Measure measure, String schedule) {
    return measure.of(requireNonNull(outcomes.get(schedule)), book);
  }

  private Figure change(Measure measure) {
    return figure(measure, DESIGNED).minus(figure(measure, baseline()));
  }

  private static String title(Measure measure) {
    return switch (measure) {
      case AMBIENT_SPREAD_TICKS -> "Spread without her, ticks";
      case QUOTED_SPREAD_TICKS -> "Quoted spread, ticks";
      case IMPROVING_SHARE -> "Time improving, %";
      case ABSENT_SHARE -> "Time not quoting, %";
      case FILLS_PER_HOUR -> "Fills an hour";
      case MARKET_ORDERS_PER_HOUR -> "Market orders an hour";
      case TAKE_FEES_PER_HOUR -> "Take fees an hour";
      case PNL_PER_HOUR -> "Maker's PnL an hour";
      case PRICE_MOVES_PER_HOUR -> "  of it, price moves";
      case PNL_DEVIATION -> "  standard deviation";
      case RMS_DELTA -> "RMS delta";
      case RMS_VEGA -> "RMS vega";
      case REBATES_PER_HOUR -> "Exchange's cost an hour";
    };
  }
}
