package rebateadvisor.precompute.report;

import static j2html.TagCreator.each;
import static j2html.TagCreator.iff;
import static j2html.TagCreator.p;

import j2html.tags.DomContent;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.validation.Earnings;
import rebateadvisor.precompute.validation.Validation;
import rebateadvisor.precompute.validation.ValidationTable;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;

/** Whether the schedule held on the recorded days, and what fills lose to the price. */
final class ValidationFigures {
  private ValidationFigures() {}

  static DomContent days(Validation validation) {
    return each(
        p(ValidationTable.conclusion(validation)),
        each(validation.warnings(), warning -> p("Warning: " + warning + ".").withClass("warning")),
        p(
            "What following the advice earned an imagined maker, in money an hour with one standard"
                + " error: beyond staying at the touch, beyond her best play without rebates, and"
                + " beyond not quoting. The schedule holds if it beats the first and the last."),
        days(ValidationTable.COLUMNS, validation),
        p(ValidationTable.WHOLE_DAY_TITLE),
        days(ValidationTable.WHOLE_DAY_COLUMNS, validation),
        p(
            "By spread, over all days. A fill counts against the mid 10 s later, and her hedging is"
                + " left out."),
        Markup.panels(ValidationTable.COLUMNS.stream().map(column -> bySpread(validation, column))),
        Markup.grid(
            ValidationTable.header(ValidationTable.COLUMNS, "Spread"),
            ValidationTable.bySpread(validation, validation.all())));
  }

  private static DomContent days(List<ValidationTable.Column> columns, Validation validation) {
    return Markup.grid(
        ValidationTable.header(columns, "Day"), ValidationTable.byDay(columns, validation));
  }

  static DomContent adverseSelection(Subject subject, @Nullable MarkoutCurves curves) {
    boolean modelled = !subject.model.adverseSelection().losses().isEmpty();
    return each(
        p(
            "A fill tends to come just before the price moves against it. "
                + (modelled
                    ? "The bars are what the model takes each fill to lose."
                    : "This model leaves that out; calibrate with maker.requote_seconds.")
                + (curves == null
                    ? " Give the report market data to see recorded mark-outs too."
                    : " The curves are the mean loss of imagined fills in the data, by spread;"
                        + " calibration reads them at 10 s.")),
        iff(
            modelled || curves != null,
            subject.eachOption(
                option ->
                    each(
                        iff(
                            modelled,
                            Markup.panels(
                                Stream.of(Side.values())
                                    .map(side -> losses(subject, option, side)))),
                        curves == null ? each() : curves.html(option)))));
  }

  private static DomContent losses(Subject subject, int option, Side side) {
    Chart chart = subject.bySpread(side.label(), "Ticks lost on a fill");
    for (Regime regime : Regime.QUOTED) {
      chart.add(
          regime.label(),
          i ->
              i == 0 && regime == Regime.IMPROVE
                  ? Double.NaN
                  : subject.model.lossPerFill(new Cell(option, side, i + 1), regime)
                      / subject.model.tick(option));
    }
    return chart.html();
  }

  private static DomContent bySpread(Validation validation, ValidationTable.Column column) {
    List<Earnings> spreads = validation.all().bySpread();
    double[] ticks = IntStream.rangeClosed(1, spreads.size()).asDoubleStream().toArray();
    return new Chart(column.title(), Chart.Kind.BARS, "Spread, ticks", "An hour", ticks)
        .add("foreseen", i -> column.foreseen().applyAsDouble(validation.foreseenBySpread().get(i)))
        .add("recorded", i -> column.measured().apply(spreads.get(i)).value())
        .html();
  }
}
