package rebateadvisor.solver.design;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import rebateadvisor.solver.model.ScheduleKind;
import rebateadvisor.solver.model.Tiers;

/** Sets the schedule of the kind that the model asks for. */
final class Kinds {
  private Kinds() {}

  static Design design(RebateBounds bounds, Allowance allowance, int threads) {
    ScheduleKind kind = bounds.kind();
    Design fine = byDelta(bounds, allowance, threads);
    if (!kind.isShort()) {
      return fine;
    }
    Tiers tiers = kind.tiers() == null ? Tiers.at(List.of()) : kind.tiers();
    List<Tiers> candidates =
        tiers.edges().size() < tiers.count() - 1
            ? TierEdges.candidates(fine, tiers.count())
            : List.of(tiers);
    ScheduleCost costByDelta = ScheduleCost.of(fine);
    List<Design> designs = new ArrayList<>();
    for (Tiers candidate : candidates) {
      Design design = FixedPoint.design(bounds, allowance, candidate, threads);
      design.setShortening(new Shortening(candidate, costByDelta));
      designs.add(design);
    }
    return Collections.min(designs, Comparator.comparingDouble(Kinds::rebatesAndGap));
  }

  private static double rebatesAndGap(Design design) {
    ScheduleCost cost = ScheduleCost.of(design);
    return cost.rebatesPerHour() + cost.gapPerHour();
  }

  private static Design byDelta(RebateBounds bounds, Allowance allowance, int threads) {
    if (bounds.kind().raisesRates()) {
      return FixedPoint.design(bounds, allowance, null, threads);
    }
    Margins margins = new Margins(bounds, allowance);
    return new Design(
        bounds, new FinishedSchedule(bounds, margins), margins.largestError(), threads);
  }
}
