package rebateadvisor.precompute.plan;

import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.ExistingSchedule;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.scheme.Schedule;
import rebateadvisor.solver.simulation.Payout;

/**
 * One book's designed schedule, beside the two that it could be compared with.
 *
 * @param today null if the model gives no existing schedule
 */
public record BookOutlook(
    Design design, Forecast planned, Forecast unpaid, @Nullable Forecast today) {
  public static BookOutlook of(Designed designed, int threads) {
    return of(designed, Forecast.of(designed.design()), threads);
  }

  static BookOutlook of(Designed designed, Forecast planned, int threads) {
    Model model = designed.design().model();
    ExistingSchedule existing = model.book().rebate().existing();
    return new BookOutlook(
        designed.design(),
        planned,
        designed.under(Schedule.UNPAID, threads),
        existing == null ? null : designed.under(Payout.of(existing).expected(model), threads));
  }

  public Book book() {
    return design.model().book();
  }
}
