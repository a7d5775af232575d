package rebateadvisor.app.cli.evaluate;

import java.io.IOException;
import java.nio.file.Path;
import rebateadvisor.precompute.text.CsvTable;
import rebateadvisor.solver.exchange.Audit;
import rebateadvisor.solver.exchange.AuditRow;

/** An audit's rows. docs/guides/exchange.md lists the columns. */
final class AuditCsv {
  private AuditCsv() {}

  static void write(Audit audit, Path file) throws IOException {
    new CsvTable<AuditRow>()
        .cell(audit.design().model().book(), AuditRow::cell)
        .node(audit.design().grid(), AuditRow::node)
        .text("target", row -> row.target().label())
        .text("response", row -> row.response() == null ? "mixed" : row.response().label())
        .text("holds", AuditRow::holds)
        .number("improve_rebate", AuditRow::improveRebate)
        .number("touch_rebate", AuditRow::touchRebate)
        .number("break_even_gap", AuditRow::breakEvenGap)
        .number("time_share", AuditRow::timeShare)
        .number("off_target_share", AuditRow::offTargetShare)
        .number("paid_per_hour", AuditRow::paidPerHour)
        .number("paid_off_target_per_hour", AuditRow::paidOffTargetPerHour)
        .number("overpaid_per_hour", AuditRow::overpaidPerHour)
        .write(audit.rows().stream(), file);
  }
}
