package rebateadvisor.solver.design;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.DeltaRange;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.BestResponse;
import rebateadvisor.solver.scheme.RiskGrid;
import rebateadvisor.solver.scheme.Schedule;
import rebateadvisor.solver.scheme.TimeGrid;

/**
 * A schedule with its bounds, its verification and the maker's policy. Safe to share between
 * threads.
 */
public final class Design {
  private final RebateBounds bounds;
  private final Schedule schedule;
  private final WaivedLines waived;
  private final BestResponse paid;
  private final Policy policy;
  private final DesignSummary summary;
  private final Map<String, Design> profiles = new LinkedHashMap<>();
  private @Nullable Shortening shortening;

  Design(RebateBounds bounds, Schedule schedule, double errorEstimate, int threads) {
    this.bounds = bounds;
    this.schedule = schedule;
    waived = new WaivedLines(bounds, schedule);
    paid = bounds.problem().respond(schedule, bounds.time(), threads);
    policy = new Policy(paid, bounds.problem().respond(Schedule.UNPAID, bounds.time(), threads));
    summary = summarise(errorEstimate);
  }

  public Model model() {
    return bounds.problem().model();
  }

  public RiskGrid grid() {
    return bounds.problem().grid();
  }

  /** The joint spread states, or 1 for the averaged method. */
  public int states() {
    return bounds.problem().states();
  }

  /** Step (b)'s φ at time 0. */
  public double value(int state, int node) {
    return bounds.value(state, node);
  }

  /** Null at one tick and on a closed side. */
  public @Nullable RebateRow row(Cell cell, int node) {
    return cell.spreadTicks() == 1 || grid().after(node, cell.option(), cell.side()) < 0
        ? null
        : openRow(cell, node);
  }

  /** As {@link #row}, but at one tick too, where both rebates are one and the bounds are NaN. */
  public @Nullable RebateRow anyRow(Cell cell, int node) {
    return grid().after(node, cell.option(), cell.side()) < 0 ? null : openRow(cell, node);
  }

  /** Empty unless the schedule is constant or tiered. */
  public Optional<Shortening> shortening() {
    return Optional.ofNullable(shortening);
  }

  void setShortening(Shortening made) {
    shortening = made;
  }

  RebateBounds bounds() {
    return bounds;
  }

  public Schedule schedule() {
    return schedule;
  }

  public Policy policy() {
    return policy;
  }

  /**
   * The design for each of the book's risk profiles, by name. The rest of this class is about the
   * book's own maker.
   */
  public Map<String, Design> profiles() {
    return Collections.unmodifiableMap(profiles);
  }

  /**
   * Why this design, or a profile's, must not be paid; empty if all verify as far as their targets
   * allow.
   */
  public Optional<String> failure() {
    if (summary.failsVerification()) {
      return Optional.of(
          "fails verification at %s of %s rows"
              .formatted(summary.offTargetNodes(), summary.rows()));
    }
    return profiles.entrySet().stream()
        .flatMap(
            profile ->
                profile
                    .getValue()
                    .failure()
                    .map(why -> why + " for profile " + profile.getKey())
                    .stream())
        .findFirst();
  }

  /**
   * Why an exchange could not file and pay this schedule, or a profile's; empty if it could.
   * Computed on each call.
   */
  public List<String> whyNotPayable() {
    List<String> objections = new ArrayList<>(Payability.objections(this));
    profiles.forEach(
        (name, own) ->
            own.whyNotPayable().forEach(why -> objections.add("for profile " + name + ", " + why)));
    return objections;
  }

  /** The steps that it was verified on. */
  public TimeGrid time() {
    return bounds.time();
  }

  /** Where the target holds: the model's band, or the one chosen for a payable schedule. */
  public DeltaRange band() {
    return bounds.band();
  }

  /**
   * The model's, or the one taken for a payable schedule; null if the estimates are taken as true.
   */
  public @Nullable Double confidence() {
    return LineAllowance.confidence(model());
  }

  void addProfile(String name, Design design) {
    profiles.put(name, design);
  }

  public DesignSummary summary() {
    return summary;
  }

  private RebateRow openRow(Cell cell, int node) {
    Regime target = bounds.target(cell, node);
    boolean oneTick = cell.spreadTicks() == 1;
    boolean free = bounds.free(node) || waived.contains(cell, node);
    double mfr = oneTick ? Double.NaN : bounds.mfr(cell, node);
    return new RebateRow(
        target,
        oneTick ? Double.NaN : bounds.lub(cell, node),
        mfr,
        schedule.rebatePerSecond(cell, node, oneTick ? Regime.TOUCH : Regime.IMPROVE),
        schedule.rebatePerSecond(cell, node, Regime.TOUCH),
        free || !bounds.infeasible(cell, node),
        free || paid.alwaysChooses(target, cell, node),
        bounds.quotingGain(cell, node),
        free);
  }

  private DesignSummary summarise(double errorEstimate) {
    long rows = 0;
    long offTarget = 0;
    long infeasible = 0;
    long unwilling = 0;
    double largestMfr = Double.NEGATIVE_INFINITY;
    // A maker who may pull her quote has a choice at one tick too.
    for (Cell cell : bounds.kind().freeToQuote() ? model().book().cells() : bounds.cells()) {
      for (int node : bounds.problem().openNodes(cell)) {
        RebateRow row = openRow(cell, node);
        if (row.free()) {
          continue;
        }
        largestMfr = cell.spreadTicks() == 1 ? largestMfr : Math.max(largestMfr, row.mfr());
        rows++;
        offTarget += row.verified() ? 0 : 1;
        infeasible += row.feasible() ? 0 : 1;
        unwilling += row.quotingGain() < 0 ? 1 : 0;
      }
    }
    return new DesignSummary(
        rows,
        offTarget,
        infeasible,
        Double.isInfinite(largestMfr) ? 0 : largestMfr,
        (double) unwilling / Math.max(1, rows),
        bounds.time().scheme().label(),
        bounds.time().steps(),
        errorEstimate,
        DesignWarnings.of(bounds, rows, infeasible, offTarget, waived.count()));
  }
}
