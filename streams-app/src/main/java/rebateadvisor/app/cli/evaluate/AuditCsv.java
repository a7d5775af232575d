package rebateadvisor.app.cli.evaluate;

import java.io.IOException;
import java.nio.file.Path;
import rebateadvisor.precompute.text.CsvTable;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.exchange.Audit;
import rebateadvisor.solver.exchange.AuditRow;
import rebateadvisor.solver.model.ExistingSchedule;
import rebateadvisor.solver.model.Model;

/** An audit's rows. docs/guides/exchange.md lists the columns. */
final class AuditCsv {
  private AuditCsv() {}

  static void write(Audit audit, Path file) throws IOException {
    Model model = audit.design().model();
    CsvTable<AuditRow> table =
        new CsvTable<AuditRow>()
            .cell(model.book(), AuditRow::cell)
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
            .number("overpaid_per_hour", AuditRow::overpaidPerHour);
    if (model.book().rebate().per() == ExistingSchedule.Per.CONTRACT) {
      table
          .text("improve_per_contract", row -> perContract(model, row, row.improveRebate()))
          .text(
              "break_even_per_contract",
              row -> perContract(model, row, row.touchRebate() + row.breakEvenGap()));
    }
    table.write(audit.rows().stream(), file);
  }

  /** Empty for an option that is paid per second. */
  private static String perContract(Model model, AuditRow row, double perSecond) {
    double fills = model.fillRate(row.cell()).improvePerSecond();
    return model.paysPerContract(row.cell().option()) && fills > 0
        ? Decimals.format(perSecond / fills)
        : "";
  }
}
