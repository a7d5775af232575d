package rebateadvisor.solver.design;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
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

  /** A schedule ends at its band unless that costs this many times as much as going on. */
  private static final double MOST_COST_OF_ENDING_AT_BAND = 1.5;

  /**
   * With more {@link FixedPoint#feedback}, most of what is paid would make up for pay that she may
   * lose.
   */
  private static final double MOST_FEEDBACK = 0.5;

  private static final int DRAFT_STEPS = 16;

  /** With more, the matrix of an implicit step costs more than the model's own explicit steps. */
  private static final int MAX_DRAFT_STATES = 1024;

  private final RebateBounds bounds;
  private final int threads;
  private final StationaryShares spreads;
  private final Function<RebateBounds, Allowance> allowances;

  private record Draft(
      FixedPoint point, Tiers tiers, boolean flat, boolean infeasible, double rebatesPerHour) {}

  private PayableDesign(RebateBounds bounds, int threads) {
    this.bounds = bounds;
    this.threads = threads;
    spreads = StationaryShares.of(bounds.problem().model());
    allowances = LineAllowance.of(bounds.problem().model());
  }

  /** Steps (b) and (c), within the band. */
  static RebateBounds bounds(MakerProblem problem, TimeGrid time, int threads) {
    Model model = problem.model();
    if (model.book().rebate().kind().hasBand()) {
      return RebateBounds.solve(problem, time, threads);
    }
    return model.book().cells().stream().anyMatch(new PayKinds(model)::designedPerSecond)
        ? withChosenBand(
            RebateBounds.solve(problem, draftTime(problem, time), threads), time, threads)
        : RebateBounds.solve(
            problem, time, new DeltaRange(BigDecimal.ZERO, BigDecimal.ZERO), threads);
  }

  /**
   * A step in her pay, between two tiers or at the band's end, makes a fill across it cost her
   * more. That takes a higher rate, and so a higher step. Where she is filled much faster than she
   * hedges this never settles, and the flat schedule is left.
   */
  static Design design(RebateBounds bounds, int threads) {
    PayableDesign payable = new PayableDesign(bounds, threads);
    for (Draft draft : payable.drafts()) {
      try {
        return payable.finish(draft);
      } catch (InvalidInputException doesNotSettle) {
        // The next may.
      }
    }
    return payable.flat();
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
   * Those that settle, the best first. A step can make her improve where the target is the touch,
   * which counts against it.
   */
  private List<Draft> drafts() {
    Tiers given = bounds.kind().constant() ? ONE_TIER : bounds.kind().tiers();
    if (bounds.book().cells().stream().noneMatch(bounds.pay()::designedPerSecond)
        || (given == null && fillsBeforeHedging() > MAX_FILLS_FOR_TIERS)) {
      return List.of();
    }
    RebateBounds start = start(bounds.band());
    List<Draft> drafts = new ArrayList<>();
    if (given != null && given.edges().size() == given.count() - 1) {
      draft(start, given, false).ifPresent(drafts::add);
      return drafts;
    }
    if (given == null) {
      draft(start, ONE_TIER, false).ifPresent(drafts::add);
      draft(start, ONE_TIER, true).ifPresent(drafts::add);
    }
    FixedPoint byDelta = new FixedPoint(start, allowances, null, false, threads).sketch();
    for (Tiers tiers :
        TierEdges.candidates(
            byDelta.bounds(),
            byDelta.rates(),
            spreads,
            given == null ? MAX_TIERS : given.count())) {
      draft(byDelta.bounds(), tiers, false).ifPresent(drafts::add);
    }
    drafts.sort(
        Comparator.comparing(Draft::infeasible)
            .thenComparingDouble(
                draft -> draft.rebatesPerHour * (draft.flat ? MOST_COST_OF_ENDING_AT_BAND : 1)));
    return drafts;
  }

  /**
   * The schedule with no steps. Her limit still ends her pay, which matters more the nearer the
   * band comes to it. So the band is halved until that matters little or, if the model gave the
   * band, until the rates settle.
   */
  private Design flat() {
    RiskGrid grid = bounds.grid();
    DeltaRange band = bounds.band();
    while (true) {
      List<BigDecimal> deltas =
          IntStream.range(0, grid.nodes()).mapToObj(grid::delta).filter(band::contains).toList();
      BigDecimal lowest = deltas.get(0);
      BigDecimal highest = deltas.get(deltas.size() - 1);
      boolean last = lowest.compareTo(highest) == 0 || !band.contains(BigDecimal.ZERO);
      try {
        FixedPoint point = new FixedPoint(start(band), allowances, ONE_TIER, true, threads).draft();
        if (last || bounds.kind().hasBand() || point.feedback() <= MOST_FEEDBACK) {
          return finish(new Draft(point, ONE_TIER, true, false, 0));
        }
      } catch (InvalidInputException doesNotSettle) {
        if (last) {
          throw doesNotSettle;
        }
      }
      band = new DeltaRange(half(deltas, lowest), half(deltas, highest));
    }
  }

  /** The node nearest to half of an end of the band, on the side of zero. */
  private static BigDecimal half(List<BigDecimal> deltas, BigDecimal end) {
    BigDecimal half = end.divide(BigDecimal.valueOf(2));
    NavigableSet<BigDecimal> nodes = new TreeSet<>(deltas);
    return requireNonNull(end.signum() < 0 ? nodes.ceiling(half) : nodes.floor(half));
  }

  private RebateBounds start(DeltaRange band) {
    return bounds.within(band, draftTime(bounds.problem(), bounds.time()), threads);
  }

  private Design finish(Draft draft) {
    Design design = draft.point.finish(bounds.time());
    design.setShortening(new Shortening(draft.tiers, null));
    return design;
  }

  /**
   * About how many fills of the quotes that are paid per second come in the time that a position
   * lasts.
   */
  private double fillsBeforeHedging() {
    Model model = bounds.problem().model();
    Maker maker = model.book().maker();
    double perSecond =
        model.book().cells().stream()
            .filter(bounds.pay()::designedPerSecond)
            .mapToDouble(
                cell -> spreads.share(cell) * model.fillRate(cell).perSecond(cell.innermost()))
            .sum();
    return perSecond
        / (1 / maker.horizonSeconds() + (maker.maxTakeLots() > 0 ? maker.takeRatePerSecond() : 0));
  }

  /** Empty if it does not settle. */
  private Optional<Draft> draft(RebateBounds start, Tiers tiers, boolean flat) {
    try {
      FixedPoint point = new FixedPoint(start, allowances, tiers, flat, threads).draft();
      RebateBounds settled = point.bounds();
      return Optional.of(
          new Draft(
              point,
              tiers,
              flat,
              settled.hasInfeasibleRows(),
              new PositionWalk(settled, settled::regime, spreads)
                  .cost(point.rates())
                  .rebatesPerHour()));
    } catch (InvalidInputException doesNotSettle) {
      return Optional.empty();
    }
  }
}
