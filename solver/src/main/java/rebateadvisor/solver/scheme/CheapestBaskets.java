package rebateadvisor.solver.scheme;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * With one spread state, a basket matters only if none cheaper moves her as far, whatever φ is. In
 * a long chain few options and lots are in such a basket, and they hardly offset each other, so the
 * take operator needs far fewer and shorter passes.
 */
final class CheapestBaskets {
  private CheapestBaskets() {}

  static TakeCosts prune(TakeCosts all, int slots) {
    List<TakeCosts.Pass> passes = all.passes;
    BasketSearch search = fromOrigin(within(all, furthestDetour(all, slots)), slots);
    int[] maxLots = new int[passes.size()];
    int[] overhangs = new int[passes.size()];
    for (int distance = 1; distance < slots; distance++) {
      int start = slots - distance;
      if (search.value(start) == Double.NEGATIVE_INFINITY) {
        continue;
      }
      int[] lots = search.lotsByPass(start);
      int moved = 0;
      for (int pass = lots.length - 1; pass >= 0; pass--) {
        overhangs[pass] = Math.max(overhangs[pass], Math.max(-moved, moved - distance));
        maxLots[pass] = Math.max(maxLots[pass], Math.abs(lots[pass]));
        moved += lots[pass] * passes.get(pass).shift();
      }
    }
    List<TakeCosts.Pass> used = new ArrayList<>();
    for (int index = 0; index < passes.size(); index++) {
      TakeCosts.Pass pass = passes.get(index);
      if (maxLots[index] > 0) {
        int lanes = Lanes.roundUp(overhangs[index]);
        used.add(new TakeCosts.Pass(pass.option(), pass.shift(), maxLots[index], lanes));
      }
    }
    return all.withPasses(used);
  }

  /**
   * How far a cheapest basket can stray on its way. Baskets that do not stray at all bound its
   * cost, and so its lots. Without that bound the search grows with the square of the options.
   */
  private static double furthestDetour(TakeCosts all, int slots) {
    BasketSearch direct = fromOrigin(within(all, 0), slots);
    double dearest =
        IntStream.range(1, slots)
            .mapToDouble(distance -> -direct.value(slots - distance))
            .max()
            .orElse(0);
    double slotsPerPoint =
        all.passes.stream()
            .mapToDouble(pass -> (double) pass.reach() / all.of(0, pass.option(), pass.maxLots()))
            .max()
            .orElse(0);
    return dearest * slotsPerPoint;
  }

  private static TakeCosts within(TakeCosts all, double overhang) {
    List<TakeCosts.Pass> shortened = new ArrayList<>();
    for (TakeCosts.Pass pass : all.passes) {
      int lanes = Lanes.roundUp((int) Math.min(pass.overhang(), overhang));
      shortened.add(new TakeCosts.Pass(pass.option(), pass.shift(), pass.maxLots(), lanes));
    }
    return all.withPasses(shortened);
  }

  /**
   * Worth nothing but at the origin, so the best order from a slot is the cheapest one to there.
   */
  private static BasketSearch fromOrigin(TakeCosts costs, int slots) {
    BasketSearch search = new BasketSearch(costs, 0, 2 * slots + 1);
    search.clear();
    search.set(slots, 0);
    search.run();
    return search;
  }
}
