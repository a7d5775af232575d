package rebateadvisor.app.models.drift;

import java.util.List;
import java.util.Objects;
import rebateadvisor.app.config.DriftSettings;
import rebateadvisor.precompute.tables.TableReader;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.precompute.text.Words;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.design.ScheduleLoss;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.Schedule;

/**
 * A candidate goes live only if it verifies, is payable if it is meant to be, and the served
 * schedule is wrong by enough money.
 */
public final class Promotion {
  private Promotion() {}

  /**
   * Too slow for a stream thread. The same arguments always give the same verdict.
   *
   * @param servedSchedule by the nodes of the served model's grid
   * @param candidate with the served model's options and spread levels
   */
  public static Verdict judge(
      Model served, Schedule servedSchedule, Design candidate, DriftSettings settings) {
    ScheduleLoss loss = ScheduleLoss.of(served.book(), servedSchedule, candidate);
    boolean observed = !served.book().options().equals(candidate.model().book().options());
    double share = observed ? settings.minLossShareObserved() : settings.minLossShare();
    double threshold =
        Objects.requireNonNullElse(settings.minLossPerHour(), share * loss.rebatesPerHour());
    Double approval = settings.approvalAbovePerHour();
    String reason =
        "the served schedule is wrong by %s per hour (a maker gains %s by deviating, and %s is overpaid), "
            .formatted(
                Words.number(loss.totalPerHour()),
                Words.number(loss.deviationGainPerHour()),
                Words.number(loss.overpaidPerHour()));
    List<String> objections =
        served.book().rebate().payable() ? candidate.whyNotPayable() : List.of();
    Verdict.Ruling outcome;
    if (candidate.summary().failsVerification()) {
      outcome = Verdict.Ruling.REFUSE;
      reason =
          "the candidate does not verify: %s of %s rows are off target; raise rebate.margin"
              .formatted(candidate.summary().offTargetNodes(), candidate.summary().rows());
    } else if (!objections.isEmpty()) {
      outcome = Verdict.Ruling.REFUSE;
      reason = "the candidate is not payable: " + String.join("; ", objections);
    } else if (!(loss.totalPerHour() > threshold)
        && borrowers(candidate.model()) < borrowers(served)) {
      outcome = Verdict.Ruling.PROMOTE;
      reason += "and it replaces borrowed rates";
    } else if (!(loss.totalPerHour() > threshold)) {
      outcome = Verdict.Ruling.REFUSE;
      reason += "within the threshold of " + Words.number(threshold);
    } else if (approval != null && loss.totalPerHour() > approval) {
      outcome = Verdict.Ruling.NEEDS_APPROVAL;
      reason += "and a change over " + Words.number(approval) + " needs approval";
    } else {
      outcome = Verdict.Ruling.PROMOTE;
      reason += "over the threshold of " + Words.number(threshold);
    }
    return new Verdict(
        outcome, reason, loss.deviationGainPerHour(), loss.overpaidPerHour(), threshold);
  }

  /** The schedule that tables hold. For one thread, and only while the tables are open. */
  public static Schedule scheduleOf(Tables tables) {
    TableReader reader = tables.newReader();
    return (cell, node, regime) -> {
      RebateRow row = reader.anyRow(cell, node);
      return row == null ? 0 : regime == Regime.IMPROVE ? row.improveRebate() : row.touchRebate();
    };
  }

  private static long borrowers(Model model) {
    return model.book().options().stream()
        .filter(option -> option.listing().borrowedRates())
        .count();
  }
}
