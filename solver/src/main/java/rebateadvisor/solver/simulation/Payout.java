package rebateadvisor.solver.simulation;

import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.ExistingSchedule;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.Schedule;

/**
 * What the exchange pays a maker, in price points.
 *
 * @param resting a designed schedule, of either kind, or an existing one per second
 * @param perFill an existing schedule per contract
 */
public record Payout(Schedule resting, @Nullable ExistingSchedule perFill) {
  public static final Payout NONE = of(Schedule.UNPAID);

  public static Payout of(Schedule schedule) {
    return new Payout(schedule, null);
  }

  public static Payout of(ExistingSchedule existing) {
    return existing.per() == ExistingSchedule.Per.CONTRACT
        ? new Payout(Schedule.UNPAID, existing)
        : of((cell, node, regime) -> existing.rebate(regime, cell.spreadTicks()));
  }

  /** What she can expect for a second of quoting, which is what she responds to. */
  public Schedule expected(Model model) {
    ExistingSchedule fills = perFill;
    Schedule mean = resting.equals(Schedule.UNPAID) ? resting : resting.meanIn(model);
    return fills == null
        ? mean
        : (cell, node, regime) ->
            mean.rebatePerSecond(cell, node, regime) + fills.rebatePerSecond(model, cell, regime);
  }

  double forSecond(Cell cell, int node, Regime regime) {
    return regime == Regime.STAND_ASIDE ? 0 : resting.rebatePerSecond(cell, node, regime);
  }

  double forFill(Cell cell, Regime regime) {
    return resting.rebatePerContract(cell, regime)
        + (perFill == null ? 0 : perFill.rebate(regime, cell.spreadTicks()));
  }
}
