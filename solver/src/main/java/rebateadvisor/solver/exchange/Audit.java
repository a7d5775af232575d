package rebateadvisor.solver.exchange;

import java.util.List;
import java.util.function.ToDoubleFunction;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateBounds;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.ExistingSchedule;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.scheme.Schedule;

/**
 * What the maker does under the exchange's existing schedule, beside no rebates and the designed
 * schedule. Shares and money are for an hour that she starts flat.
 *
 * @param rows by cell and then node
 */
public record Audit(
    Design design,
    Performance unpaid,
    Performance existing,
    Performance designed,
    List<AuditRow> rows) {

  /** For the book's own maker; {@link Model#forProfile} gives any other's model. */
  public static Audit of(Model model, int threads) {
    Book book = model.book();
    ExistingSchedule existing = book.rebate().existing();
    if (existing == null) {
      throw new InvalidInputException(
          "rebate.existing must give the schedule to audit, but is missing; add, for example,"
              + " existing: {per: contract, touch: 0.002, improve: 0.003}");
    }
    Schedule schedule = (cell, node, regime) -> existing.rebatePerSecond(model, cell, regime);
    RebateBounds bounds =
        RebateDesigner.bounds(model.withBook(book.withOnlyMaker(book.maker())), threads);
    Design design = RebateDesigner.finish(bounds, threads);
    AuditRows rows =
        new AuditRows(bounds, schedule, bounds.problem().respond(schedule, bounds.time(), threads));
    return new Audit(
        design,
        Performance.of(RebateDesigner.verify(bounds, Schedule.UNPAID, threads)),
        rows.performance(),
        Performance.of(design),
        rows.all());
  }

  /** Where she leaves the target at some time or other spreads. */
  public List<Finding> failures() {
    return Finding.of(
        rows,
        design.grid(),
        row -> !row.holds(),
        AuditRow::offTargetShare,
        AuditRow::paidOffTargetPerHour);
  }

  /** Where a smaller gap would keep her improving. */
  public List<Finding> overpayments() {
    return Finding.of(
        rows,
        design.grid(),
        row -> row.excessGap() > 0,
        AuditRow::timeShare,
        AuditRow::overpaidPerHour);
  }

  public long failingRows() {
    return rows.stream().filter(row -> !row.holds()).count();
  }

  /** Of the time in which she has a choice of regime, from 0 to 1. */
  public double offTargetShare() {
    double choosing = sum(AuditRow::timeShare);
    return choosing > 0 ? sum(AuditRow::offTargetShare) / choosing : 0;
  }

  public double paidOffTargetPerHour() {
    return sum(AuditRow::paidOffTargetPerHour);
  }

  public double overpaidPerHour() {
    return sum(AuditRow::overpaidPerHour);
  }

  private double sum(ToDoubleFunction<AuditRow> quantity) {
    return rows.stream().mapToDouble(quantity).sum();
  }
}
