package rebateadvisor.solver.design;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import rebateadvisor.solver.model.DeltaRange;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Maker;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.StationaryShares;
import rebateadvisor.solver.model.Tiers;
import rebateadvisor.solver.scheme.MakerProblem;
import rebateadvisor.solver.scheme.RiskGrid;
import rebateadvisor.solver.scheme.TimeGrid;

/**
 * Designs a schedule that an exchange can file. It chooses the band and the tiers that the model
 * leaves open, by drafts on few time steps, and makes only the best draft exact.
 */
final class PayableDesign {
  private static final int MAX_TIERS = 5;
  private static final Tiers ONE_TIER = Tiers.chosen(1);

  /** With more fills than this in the time that she takes to hedge, tiers are not tried. */
  private static final double MAX_FILLS_FOR_TIERS = 2;

  /** Of her time, were she on target everywhere. */
  private static final double SHARE_IN_BAND = 0.99;

  private static final int DRAFT_STEPS = 16;

  /** With more, the matrix of an implicit step costs more than the model's own explicit steps. */
  private static final int MAX_DRAFT_STATES = 1024;

  private final RebateBounds bounds;
  private final int threads;
  private final StationaryShares spreads;
  private final Function<RebateBounds, Allowance> allowances;

  private record Draft(FixedPoint point, Tiers tiers, boolean infeasible, double rebatesPerHour) {}

  private PayableDesign(RebateBounds bounds, int threads) {
    this.bounds = bounds;
    this.threads = threads;
    spreads = StationaryShares.of(bounds.problem().model());
    allowances = LineAllowance.of(bounds.problem().model());
  }

  /** Steps (b) and (c), within the band. */
  static RebateBounds bounds(MakerProblem problem, TimeGrid time, int threads) {
    return problem.model().book().rebate().kind().hasBand()
        ? RebateBounds.solve(problem, time, threads)
        : withChosenBand(
            RebateBounds.solve(problem, draftTime(problem, time), threads), time, threads);
  }

  static Design design(RebateBounds bounds, int threads) {
    Draft best = new PayableDesign(bounds, threads).bestDraft();
    Design design = best.point.finish(bounds.time());
    design.setShortening(new Shortening(best.tiers, null));
    return design;
  }

  /** Whether one more fill may take her to her delta limit, or past it. Flat never counts. */
  static Predicate<BigDecimal> nearLimit(MakerProblem problem) {
    RiskGrid grid = problem.grid();
    BigDecimal from = grid.delta(grid.nodes() - 1).subtract(largestLot(problem));
    return delta -> delta.signum() != 0 && delta.abs().compareTo(from) >= 0;
  }

  /** The least band that holds nearly all her time and one fill from flat, short of her limit. */
  private static RebateBounds withChosenBand(RebateBounds draft, TimeGrid time, int threads) {
    MakerProblem problem = draft.problem();
    RiskGrid grid = problem.grid();
    double[] shares =
        new PositionWalk(
                draft,
                (state, cell, node) ->
                    grid.after(node, cell.option(), cell.side()) < 0
                        ? Regime.STAND_ASIDE
                        : draft.target(cell, node),
                StationaryShares.of(problem.model()))
            .sharesByNode();
    NavigableMap<BigDecimal, Double> byDistance = new TreeMap<>();
    for (int node = 0; node < shares.length; node++) {
      byDistance.merge(grid.delta(node).abs(), shares[node], Double::sum);
    }
    BigDecimal reach = BigDecimal.ZERO;
    double held = 0;
    BigDecimal lot = largestLot(problem);
    Predicate<BigDecimal> nearLimit = nearLimit(problem);
    for (Map.Entry<BigDecimal, Double> distance : byDistance.entrySet()) {
      if ((held < SHARE_IN_BAND || reach.compareTo(lot) < 0)
          && !nearLimit.test(distance.getKey())) {
        reach = distance.getKey();
        held += distance.getValue();
      }
    }
    return draft.within(new DeltaRange(reach.negate(), reach), time, threads);
  }

  private static BigDecimal largestLot(MakerProblem problem) {
    return IntStream.range(0, problem.model().book().options().size())
        .mapToObj(option -> problem.grid().optionDelta(option).abs())
        .reduce(BigDecimal.ZERO, BigDecimal::max);
  }

  private static TimeGrid draftTime(MakerProblem problem, TimeGrid time) {
    double steps = Math.max(DRAFT_STEPS, problem.leastSteps(TimeGrid.Scheme.IMEX));
    return steps >= time.steps()
            || (time.scheme() == TimeGrid.Scheme.ALGORITHM_1 && problem.states() > MAX_DRAFT_STATES)
        ? time
        : new TimeGrid(TimeGrid.Scheme.IMEX, (int) steps);
  }

  /**
   * Tiers pay less than a flat schedule where they work. But a step between two of them, or at the
   * band's end, makes a fill across it cost her more, which takes a higher rate and so a higher
   * step. Where she is filled much faster than she hedges, that never settles. A step can also make
   * her improve where the target is the touch.
   */
  private Draft bestDraft() {
    RebateBounds start =
        bounds.within(bounds.band(), draftTime(bounds.problem(), bounds.time()), threads);
    Tiers given = bounds.kind().constant() ? ONE_TIER : bounds.kind().tiers();
    if (given != null && given.edges().size() == given.count() - 1) {
      return draft(start, given, false);
    }
    List<Draft> drafts = new ArrayList<>();
    if (given == null) {
      drafts.add(draft(start, ONE_TIER, true));
      if (fillsBeforeHedging() > MAX_FILLS_FOR_TIERS) {
        return drafts.get(0);
      }
    }
    FixedPoint byDelta = new FixedPoint(start, allowances, null, false, threads).sketch();
    List<Tiers> candidates =
        TierEdges.candidates(
            byDelta.bounds(), byDelta.rates(), spreads, given == null ? MAX_TIERS : given.count());
    for (int i = 0; i < candidates.size(); i++) {
      try {
        drafts.add(draft(byDelta.bounds(), candidates.get(i), false));
      } catch (InvalidInputException doesNotSettle) {
        if (drafts.isEmpty() && i == candidates.size() - 1) {
          throw doesNotSettle;
        }
      }
    }
    return Collections.min(
        drafts, Comparator.comparing(Draft::infeasible).thenComparingDouble(Draft::rebatesPerHour));
  }

  /** About how many fills come in the time that a position lasts. */
  private double fillsBeforeHedging() {
    Model model = bounds.problem().model();
    Maker maker = model.book().maker();
    double perSecond =
        model.book().cells().stream()
            .mapToDouble(
                cell -> spreads.share(cell) * model.fillRate(cell).perSecond(cell.innermost()))
            .sum();
    return perSecond
        / (1 / maker.horizonSeconds() + (maker.maxTakeLots() > 0 ? maker.takeRatePerSecond() : 0));
  }

  private Draft draft(RebateBounds start, Tiers tiers, boolean flat) {
    FixedPoint point = new FixedPoint(start, allowances, tiers, flat, threads).draft();
    RebateBounds settled = point.bounds();
    return new Draft(
        point,
        tiers,
        settled.hasInfeasibleRows(),
        new PositionWalk(settled, settled::regime, spreads).cost(point.rates()).rebatesPerHour());
  }
}
