package rebateadvisor.app.cli.evaluate;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.util.List;
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.text.FigureFormat;
import rebateadvisor.precompute.validation.Earnings;
import rebateadvisor.precompute.validation.Foreseen;
import rebateadvisor.precompute.validation.Validation;
import rebateadvisor.precompute.validation.ValidationTable;

/** What {@code validate} prints. */
record ValidationReport(Validation validation) {
  void print(PrintWriter out) {
    int makers = validation.all().whole().makers();
    out.printf(
        "What following the advice earned %s, in money an hour, ± one standard error:%n",
        makers == 1 ? "one maker" : makers + " makers together");
    printDays(out, ValidationTable.COLUMNS);
    out.println();
    out.println(ValidationTable.WHOLE_DAY_TITLE);
    printDays(out, ValidationTable.WHOLE_DAY_COLUMNS);
    for (Validation.Day day : validation.days()) {
      printSpreads(out, day.date(), day);
    }
    if (validation.days().size() > 1) {
      printSpreads(out, "All days", validation.all());
    }
    out.println();
    out.println(
        "By spread, a fill counts against the mid 10 s later, and her hedging and penalty are left"
            + " out.");
    out.println(ValidationTable.conclusion(validation));
  }

  void addTo(ObjectNode json) {
    json.put("held", validation.daysHeld() == validation.days().size())
        .put("days_held", validation.daysHeld());
    json.put("overpaid", validation.all().whole().overpaid())
        .put("conclusion", ValidationTable.conclusion(validation));
    ArrayNode days = json.putArray("days");
    validation.days().forEach(day -> put(days.addObject().put("date", day.date()), day));
    put(json.putObject("all_days"), validation.all());
    validation.warnings().forEach(json.putArray("warnings")::add);
  }

  private void printDays(PrintWriter out, List<ValidationTable.Column> columns) {
    out.println();
    TextTable.print(
        out, ValidationTable.header(columns, "Day"), ValidationTable.byDay(columns, validation));
  }

  private void printSpreads(PrintWriter out, String title, Validation.Day day) {
    out.println();
    TextTable.print(
        out,
        ValidationTable.header(ValidationTable.COLUMNS, title),
        ValidationTable.bySpread(validation, day));
  }

  private void put(ObjectNode json, Validation.Day day) {
    json.put("from", Timestamps.format(day.span().fromNanos()))
        .put("to", Timestamps.format(day.span().toNanos()))
        .put("in_sample", day.inSample())
        .put("hours", day.whole().hours());
    put(json, day.whole(), validation.foreseen());
    put(json, ValidationTable.WHOLE_DAY_COLUMNS, day.whole(), validation.foreseen());
    FigureFormat.put(json, "cost_over_loss", day.whole().costOverLoss());
    ArrayNode spreads = json.putArray("spreads");
    for (int level = 0; level < day.bySpread().size(); level++) {
      put(
          spreads.addObject().put("spread_ticks", level + 1),
          day.bySpread().get(level),
          validation.foreseenBySpread().get(level));
    }
  }

  private static void put(ObjectNode json, Earnings earnings, Foreseen foreseen) {
    json.put("held", earnings.held()).put("clear", earnings.clear());
    put(json, ValidationTable.COLUMNS, earnings, foreseen);
  }

  private static void put(
      ObjectNode json, List<ValidationTable.Column> columns, Earnings earnings, Foreseen foreseen) {
    for (ValidationTable.Column column : columns) {
      FigureFormat.put(json, column.key(), column.measured().apply(earnings));
      double expected = column.foreseen().applyAsDouble(foreseen);
      json.withObjectProperty(column.key())
          .put("foreseen", Double.isFinite(expected) ? expected : null);
    }
  }
}
