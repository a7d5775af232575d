package rebateadvisor.solver.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.ScheduleKind;
import rebateadvisor.solver.model.Tiers;
import rebateadvisor.solver.scheme.Schedule;

/** Sets the schedule of the kind that the model asks for. */
final class Kinds {
  private Kinds() {}

  static Design design(RebateBounds bounds, Allowance allowance, int threads) {
    if (!bounds.kind().isShort()) {
      return byDelta(bounds, allowance, threads);
    }
    Design fine;
    ScheduleCost costByDelta = null;
    try {
      fine = byDelta(bounds, allowance, threads);
      costByDelta = ScheduleCost.of(fine);
    } catch (InvalidInputException doesNotSettle) {
      // A shorter schedule may settle all the same, and the plain gaps can still place its edges.
      fine = atTargetRates(bounds, allowance, threads);
    }
    List<Design> designs = new ArrayList<>();
    for (Tiers tiers : candidates(bounds.kind(), fine)) {
      Design design = FixedPoint.design(bounds, allowance, tiers, threads);
      design.setShortening(new Shortening(tiers, costByDelta, costByDelta == null ? null : fine));
      designs.add(design);
    }
    return Collections.min(designs, Comparator.comparingDouble(Kinds::rebatesAndGap));
  }

  private static List<Tiers> candidates(ScheduleKind kind, Design fine) {
    Tiers tiers = kind.tiers() == null ? Tiers.at(List.of()) : kind.tiers();
    return tiers.edges().size() < tiers.count() - 1
        ? TierEdges.candidates(fine, tiers.count())
        : List.of(tiers);
  }

  private static double rebatesAndGap(Design design) {
    ScheduleCost cost = ScheduleCost.of(design);
    return cost.rebatesPerHour() + cost.gapPerHour();
  }

  private static Design byDelta(RebateBounds bounds, Allowance allowance, int threads) {
    return bounds.kind().raisesRates()
        ? FixedPoint.design(bounds, allowance, null, threads)
        : atTargetRates(bounds, allowance, threads);
  }

  /**
   * The target rate for the target regime, and for the touch under an improve target a margin below
   * the LUB. Eq. 8 forbids paying less for improving, so under a touch target both regimes get the
   * target rate, as they do outside a band.
   */
  private static Design atTargetRates(RebateBounds bounds, Allowance allowance, int threads) {
    Margins margins = new Margins(bounds, allowance);
    Book book = bounds.book();
    List<double[]> touch =
        bounds.eachCell(book.cells(), cell -> touchRebates(bounds, margins, cell));
    Schedule schedule =
        (cell, node, regime) ->
            regime == Regime.TOUCH && cell.spreadTicks() > 1
                ? touch.get(book.cellIndex(cell))[node]
                : bounds.targetRate(cell, node);
    return new Design(bounds, schedule, margins.largestError(), threads);
  }

  /** By node; empty at one tick. */
  private static double[] touchRebates(RebateBounds bounds, Margins margins, Cell cell) {
    double[] rebates = new double[cell.spreadTicks() == 1 ? 0 : bounds.grid().nodes()];
    Arrays.setAll(rebates, node -> bounds.targetRate(cell, node));
    for (int node : bounds.problem().openNodes(cell)) {
      if (bounds.needsGap(cell, node)) {
        rebates[node] =
            Math.min(rebates[node], bounds.lub(cell, node) - margins.perSecond(cell, node));
      }
    }
    return rebates;
  }
}
