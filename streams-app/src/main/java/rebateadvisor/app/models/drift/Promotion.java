package rebateadvisor.app.models.drift;

import java.util.List;
import java.util.Objects;
import rebateadvisor.app.config.DriftSettings;
import rebateadvisor.precompute.listing.CostRise;
import rebateadvisor.precompute.text.Words;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.ScheduleLoss;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.StationaryShares;
import rebateadvisor.solver.scheme.Schedule;

/**
 * A candidate goes live only if it verifies, is payable if it is meant to be, and the served
 * schedule is wrong by enough money.
 */
public final class Promotion {
  /** The cap on paid contracts goes by the model's fill rates, so they must not be further off. */
  private static final double MOST_FILL_RATE_ERROR = 1.5;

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
    boolean observed = !observedTerms(served).equals(observedTerms(candidate.model()));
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
    } else if (!(loss.totalPerHour() > threshold) && misjudgesCap(served, candidate.model())) {
      outcome = Verdict.Ruling.PROMOTE;
      reason += "and the fill rates that cap the paid contracts are out of date";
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
    String rise =
        outcome == Verdict.Ruling.REFUSE
            ? null
            : CostRise.past(
                    settings.approvalAboveMultiple(),
                    served,
                    servedSchedule,
                    candidate.model(),
                    candidate.schedule())
                .orElse(null);
    if (rise != null) {
      outcome = Verdict.Ruling.NEEDS_APPROVAL;
      reason += "; " + rise;
    }
    return new Verdict(
        outcome, reason, loss.deviationGainPerHour(), loss.overpaidPerHour(), threshold);
  }

  /** What is observed of the options, as against estimated or held. */
  private static List<Option> observedTerms(Model model) {
    return model.book().options().stream()
        .map(option -> option.withHeld(null).withTopSpreadTicks(null))
        .toList();
  }

  private static boolean misjudgesCap(Model served, Model candidate) {
    StationaryShares shares = StationaryShares.of(candidate);
    double before = 0;
    double after = 0;
    for (Cell cell : served.book().cells()) {
      if (cell.spreadTicks() > 1 && served.paysPerContract(cell.option())) {
        before += shares.share(cell) * served.fillRate(cell).improvePerSecond();
        after += shares.share(cell) * candidate.fillRate(cell).improvePerSecond();
      }
    }
    return Math.max(before, after) > MOST_FILL_RATE_ERROR * Math.min(before, after);
  }

  private static long borrowers(Model model) {
    return model.book().options().stream()
        .filter(option -> option.listing().borrowedRates())
        .count();
  }
}
