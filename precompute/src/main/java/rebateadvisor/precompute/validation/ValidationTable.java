package rebateadvisor.precompute.validation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import rebateadvisor.precompute.text.FigureFormat;
import rebateadvisor.precompute.text.Words;
import rebateadvisor.solver.simulation.Figure;

/** A validation's figures as the columns that the command, its JSON and the report all show. */
public final class ValidationTable {
  /** One figure of a row, as measured and as foreseen. */
  public record Column(
      String key,
      String title,
      Function<Earnings, Figure> measured,
      ToDoubleFunction<Foreseen> foreseen) {}

  public static final List<Column> COLUMNS =
      List.of(
          new Column(
              "over_touch",
              "Over the touch",
              earnings -> earnings.leadOver(Play.TOUCH),
              foreseen -> foreseen.leadOver(Play.TOUCH)),
          new Column(
              "over_unpaid",
              "Over unpaid play",
              earnings -> earnings.leadOver(Play.UNPAID),
              foreseen -> foreseen.leadOver(Play.UNPAID)),
          new Column(
              "over_not_quoting",
              "Over not quoting",
              earnings -> earnings.earned(Play.FOLLOW),
              foreseen -> foreseen.earned(Play.FOLLOW)),
          new Column(
              "before_rebates", "Before rebates", Earnings::beforeRebates, Foreseen::beforeRebates),
          new Column("cost", "Cost", Earnings::cost, Foreseen::cost),
          new Column("fills", "Fills", Earnings::fills, Foreseen::fills));

  private ValidationTable() {}

  public static List<String> header(String first) {
    return row(first, Column::title, "Schedule");
  }

  /** Each day, all of them together if they are several, and what was foreseen. */
  public static List<List<String>> byDay(Validation validation) {
    List<List<String>> rows = new ArrayList<>();
    validation
        .days()
        .forEach(
            day -> rows.add(row(day.date() + (day.inSample() ? " (in sample)" : ""), day.whole())));
    if (validation.days().size() > 1) {
      rows.add(row("all days", validation.all().whole()));
    }
    rows.add(row("foreseen", validation.foreseen()));
    return rows;
  }

  /** Each spread, with what was foreseen there below it. */
  public static List<List<String>> bySpread(Validation validation, Validation.Day day) {
    List<List<String>> rows = new ArrayList<>();
    for (int level = 0; level < day.bySpread().size(); level++) {
      rows.add(
          row(
              Words.ticks(level + 1) + (level + 1 == day.bySpread().size() ? " or more" : ""),
              day.bySpread().get(level)));
      rows.add(row("  foreseen", validation.foreseenBySpread().get(level)));
    }
    return rows;
  }

  /** The answer, in a sentence or two. */
  public static String conclusion(Validation validation) {
    Figure ratio = validation.all().whole().costOverLoss();
    long unclear = validation.days().stream().filter(day -> !day.whole().clear()).count();
    return "The schedule held on %s of %s days%s. %s"
        .formatted(
            validation.daysHeld(),
            validation.days().size(),
            unclear == 0 ? "" : ", but on " + unclear + " the result is within noise",
            Double.isFinite(ratio.value())
                ? "Its rebates were " + FigureFormat.text(ratio, 1) + " times her loss before them."
                : "She lost nothing before rebates.");
  }

  private static List<String> row(String name, Earnings earnings) {
    return row(
        name, column -> FigureFormat.text(column.measured.apply(earnings), 1), earnings.verdict());
  }

  private static List<String> row(String name, Foreseen foreseen) {
    return row(name, column -> Words.number(column.foreseen.applyAsDouble(foreseen)), "");
  }

  private static List<String> row(String first, Function<Column, String> cell, String last) {
    return Stream.of(Stream.of(first), COLUMNS.stream().map(cell), Stream.of(last))
        .flatMap(part -> part)
        .toList();
  }
}
