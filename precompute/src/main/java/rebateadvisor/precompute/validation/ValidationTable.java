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
  /** One figure of a row, as measured and as foreseen. NaN is what the model does not foresee. */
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

  /** Figures that cannot be split by spread. */
  public static final List<Column> WHOLE_DAY_COLUMNS =
      List.of(
          new Column("penalty", "Penalty", Earnings::penalty, foreseen -> Double.NaN),
          new Column(
              "over_touch_after_penalty",
              "Over the touch",
              earnings -> earnings.leadAfterPenalty(Play.TOUCH),
              foreseen -> Double.NaN),
          new Column(
              "over_not_quoting_after_penalty",
              "Over not quoting",
              earnings -> earnings.afterPenalty(Play.FOLLOW),
              foreseen -> Double.NaN),
          new Column(
              "cost_over_loss_with_penalty",
              "Cost over loss",
              Earnings::costOverLossWithPenalty,
              foreseen -> Double.NaN),
          new Column("ticks_saved", "Ticks saved", Earnings::ticksSaved, Foreseen::ticksSaved),
          new Column(
              "cost_per_tick",
              "Cost of a tick",
              Earnings::costPerTick,
              foreseen -> foreseen.cost() / foreseen.ticksSaved()));

  public static final String WHOLE_DAY_TITLE =
      "With her penalty for risk counted, which decides whether it held, and what the exchange"
          + " bought:";

  private ValidationTable() {}

  public static List<String> header(List<Column> columns, String first) {
    return row(columns, first, Column::title, "Schedule");
  }

  /** Each day, all of them together if they are several, and what was foreseen. */
  public static List<List<String>> byDay(List<Column> columns, Validation validation) {
    List<List<String>> rows = new ArrayList<>();
    validation
        .days()
        .forEach(
            day ->
                rows.add(
                    row(
                        columns,
                        day.date() + (day.inSample() ? " (in sample)" : ""),
                        day.whole())));
    if (validation.days().size() > 1) {
      rows.add(row(columns, "all days", validation.all().whole()));
    }
    rows.add(row(columns, "foreseen", validation.foreseen()));
    return rows;
  }

  /** Each spread, with what was foreseen there below it. */
  public static List<List<String>> bySpread(Validation validation, Validation.Day day) {
    List<List<String>> rows = new ArrayList<>();
    for (int level = 0; level < day.bySpread().size(); level++) {
      rows.add(
          row(
              COLUMNS,
              Words.ticks(level + 1) + (level + 1 == day.bySpread().size() ? " or more" : ""),
              day.bySpread().get(level)));
      rows.add(row(COLUMNS, "  foreseen", validation.foreseenBySpread().get(level)));
    }
    return rows;
  }

  /** The answer, in a few sentences. */
  public static String conclusion(Validation validation) {
    Earnings all = validation.all().whole();
    Figure ratio = all.costOverLossWithPenalty();
    long unclear = validation.days().stream().filter(day -> !day.whole().clear()).count();
    String tick =
        all.ticksSaved().value() > 0
            ? "It saved %s ticks, at %s an hour for each."
                .formatted(
                    Words.number(all.ticksSaved().value()), Words.number(all.costPerTick().value()))
            : "It saved no ticks.";
    return "The schedule held on %s of %s days%s. %s %s%s"
        .formatted(
            validation.daysHeld(),
            validation.days().size(),
            unclear == 0
                ? ""
                : "; on "
                    + unclear
                    + " of the "
                    + validation.days().size()
                    + ", noise could turn the verdict",
            tick,
            Double.isFinite(ratio.value())
                ? "Its rebates were "
                    + FigureFormat.text(ratio, 1)
                    + " times her loss before them, with her penalty."
                : "She lost nothing before rebates.",
            all.overpaid() ? " The exchange overpays: the pay is over three times her loss." : "");
  }

  private static List<String> row(List<Column> columns, String name, Earnings earnings) {
    return row(
        columns,
        name,
        column -> FigureFormat.text(column.measured.apply(earnings), 1),
        earnings.verdict());
  }

  private static List<String> row(List<Column> columns, String name, Foreseen foreseen) {
    return row(
        columns,
        name,
        column -> {
          double value = column.foreseen.applyAsDouble(foreseen);
          return Double.isFinite(value) ? Words.number(value) : "";
        },
        "");
  }

  private static List<String> row(
      List<Column> columns, String first, Function<Column, String> cell, String last) {
    return Stream.of(Stream.of(first), columns.stream().map(cell), Stream.of(last))
        .flatMap(part -> part)
        .toList();
  }
}
