package rebateadvisor.app.cli.evaluate;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.StringWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import rebateadvisor.precompute.text.CsvText;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.exchange.Audit;
import rebateadvisor.solver.exchange.AuditRow;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.scheme.RiskGrid;

/** An audit's rows. docs/guides/exchange.md lists the columns. */
final class AuditCsv {
  private AuditCsv() {}

  static String of(Audit audit) throws IOException {
    RiskGrid grid = audit.design().grid();
    Book book = audit.design().model().book();
    Map<String, Function<AuditRow, String>> columns = new LinkedHashMap<>();
    columns.put("symbol", row -> CsvText.of(book.options().get(row.cell().option()).symbol()));
    columns.put("side", row -> row.cell().side().label());
    columns.put("spread_ticks", row -> Integer.toString(row.cell().spreadTicks()));
    columns.put("delta", row -> Decimals.format(grid.delta(row.node())));
    if (grid.hasVega()) {
      columns.put("vega", row -> Decimals.format(grid.vega(row.node())));
    }
    columns.put("target", row -> row.target().label());
    columns.put("response", row -> row.response() == null ? "mixed" : row.response().label());
    columns.put("holds", row -> Boolean.toString(row.holds()));
    columns.put("improve_rebate", number(AuditRow::improveRebate));
    columns.put("touch_rebate", number(AuditRow::touchRebate));
    columns.put("break_even_gap", number(AuditRow::breakEvenGap));
    columns.put("time_share", number(AuditRow::timeShare));
    columns.put("off_target_share", number(AuditRow::offTargetShare));
    columns.put("paid_per_hour", number(AuditRow::paidPerHour));
    columns.put("paid_off_target_per_hour", number(AuditRow::paidOffTargetPerHour));
    columns.put("overpaid_per_hour", number(AuditRow::overpaidPerHour));
    StringWriter text = new StringWriter();
    try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text)) {
      csv.writeRecord(columns.keySet());
      for (AuditRow row : audit.rows()) {
        csv.writeRecord(columns.values().stream().map(column -> column.apply(row)).toList());
      }
    }
    return text.toString();
  }

  private static Function<AuditRow, String> number(ToDoubleFunction<AuditRow> figure) {
    return row -> Decimals.format(figure.applyAsDouble(row));
  }
}
