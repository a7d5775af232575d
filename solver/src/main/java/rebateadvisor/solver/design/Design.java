package rebateadvisor.solver.design;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.DeltaRange;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.BestResponse;
import rebateadvisor.solver.scheme.MakerProblem;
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
  private final @Nullable FreeLines free;
  private final BestResponse paid;
  private final Policy policy;
  private final DesignSummary summary;
  private final Map<String, Design> profiles = new LinkedHashMap<>();
  private @Nullable Shortening shortening;

  Design(RebateBounds bounds, Schedule schedule, double errorEstimate, int threads) {
    this(
        bounds,
        schedule,
        bounds.book().rebate().payable() ? FreeLines.of(bounds).waiving(bounds, schedule) : null,
        errorEstimate,
        threads);
  }

  /**
   * @param free null leaves her free just outside the band
   */
  Design(
      RebateBounds bounds,
      Schedule schedule,
      @Nullable FreeLines free,
      double errorEstimate,
      int threads) {
    this.bounds = bounds;
    this.schedule = schedule;
    this.free = free;
    MakerProblem problem = bounds.problem();
    BiFunction<Schedule, Integer, BestResponse> respond =
        (offered, share) -> problem.respond(offered, bounds.time(), share);
    if (!schedule.equals(Schedule.UNPAID) && SharedWork.sweepsTogether(problem, threads)) {
      List<BestResponse> both =
          SharedWork.sweeps(problem, List.of(schedule, Schedule.UNPAID), threads, respond);
      paid = both.get(0);
      policy = new Policy(paid, () -> both.get(1));
    } else {
      paid = respond.apply(schedule, threads);
      policy = new Policy(paid, () -> respond.apply(Schedule.UNPAID, threads));
    }
    summary = summarise(errorEstimate);
  }

  public Model model() {
    return bounds.problem().model();
  }

  /** The maker's problem, for finding her response to another schedule. */
  public MakerProblem problem() {
    return bounds.problem();
  }

  public RiskGrid grid() {
    return bounds.grid();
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
    return cell.spreadTicks() == 1 ? null : anyRow(cell, node);
  }

  /** As {@link #row}, but at one tick too, where both rebates are one and the bounds are NaN. */
  public @Nullable RebateRow anyRow(Cell cell, int node) {
    return grid().after(node, cell.option(), cell.side()) < 0 ? null : openRow(cell, node);
  }

  /** The least that a fill on an open side changes φ, from which its row's bounds follow. */
  public double leastFillValue(Cell cell, int node) {
    return bounds.leastFillValue(cell, node);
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
    if (summary.failsVerification()
        || (free != null && summary.offTargetNodes() > summary.infeasibleRows())) {
      return Optional.of(
          "fails verification at %s of %s rows"
              .formatted(summary.offTargetNodes(), summary.rows()));
    }
    return profiles.entrySet().stream()
        .filter(each -> each.getValue().failure().isPresent())
        .findFirst()
        .map(each -> each.getValue().failure().orElseThrow() + " for profile " + each.getKey());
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

  /**
   * Where the rates are set to hold her: the model's band, or the one chosen for a payable
   * schedule. Rates per contract are set at no position, unless the model gives a band.
   */
  public DeltaRange band() {
    return bounds.band();
  }

  /** The {@link #lineConfidence} if there is one, or else the whole schedule's, or else null. */
  public @Nullable Double confidence() {
    return model().book().rebate().payable()
        ? lineConfidence()
        : model().book().rebate().scheduleConfidence();
  }

  /** The share of days on which each line holds; null unless it is payable and allows for any. */
  public @Nullable Double lineConfidence() {
    return LineAllowance.confidence(model());
  }

  void addProfile(String name, Design design) {
    profiles.put(name, design);
  }

  public DesignSummary summary() {
    return summary;
  }

  private RebateRow openRow(Cell cell, int node) {

    boolean oneTick = cell.spreadTicks() == 1;

    double mfr = oneTick ? Double.NaN : bounds.mfr(cell, node) / bounds.unitsPerSecond(cell);
    double lub =
        oneTick
            ? Double.NaN
            : bounds.pay().perContract(cell)
                ? schedule.rebatePerContract(cell, Regime.IMPROVE) - mfr
                : bounds.lub(cell, node);
    return new RebateRow(
        bounds.target(cell, node),
        lub,
        mfr,
        schedule.rebatePerSecond(cell, node, cell.innermost()),
        schedule.rebatePerSecond(cell, node, Regime.TOUCH),
        feasible(cell, node),
        verified(cell, node),
        bounds.quotingGain(cell, node),
        free(cell, node),
        schedule.rebatePerContract(cell, cell.innermost()),
        schedule.rebatePerContract(cell, Regime.TOUCH));
  }

  boolean free(Cell cell, int node) {
    return free == null ? bounds.free(node) : free.contains(cell, node);
  }

  private boolean feasible(Cell cell, int node) {
    // No design may mend a held rate.
    return free(cell, node)
        || (bounds.pay().held(cell) ? verified(cell, node) : !bounds.infeasible(cell, node));
  }

  private boolean verified(Cell cell, int node) {
    return free(cell, node) || paid.alwaysChooses(bounds.target(cell, node), cell, node);
  }

  private DesignSummary summarise(double errorEstimate) {
    // A maker who may pull her quote has a choice at one tick too.
    List<Cell> cells = bounds.kind().freeToQuote() ? model().book().cells() : bounds.cells();
    RebateBounds.RowTest asked = (cell, node) -> !free(cell, node);
    long rows = bounds.count(cells, asked);
    long offTarget = bounds.count(cells, (cell, node) -> !verified(cell, node));
    long infeasible = bounds.count(cells, (cell, node) -> !feasible(cell, node));
    long unwilling =
        bounds.count(
            cells, (cell, node) -> asked.at(cell, node) && bounds.quotingGain(cell, node) < 0);
    double largestMfr = bounds.largest(bounds.cells(), asked, bounds::mfr);
    return new DesignSummary(
        rows,
        offTarget,
        infeasible,
        Double.isInfinite(largestMfr) ? 0 : largestMfr,
        (double) unwilling / Math.max(1, rows),
        bounds.time().scheme().label(),
        bounds.time().steps(),
        errorEstimate,
        DesignWarnings.of(
            bounds, schedule, rows, infeasible, offTarget, free == null ? 0 : free.waived()));
  }
}
