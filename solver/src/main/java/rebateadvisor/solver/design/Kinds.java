package rebateadvisor.solver.design;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.ScheduleKind;
import rebateadvisor.solver.model.Tiers;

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

  private static Design atTargetRates(RebateBounds bounds, Allowance allowance, int threads) {
    Margins margins = new Margins(bounds, allowance);
    return new Design(
        bounds, new FinishedSchedule(bounds, margins), margins.largestError(), threads);
  }
}
