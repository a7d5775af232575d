package rebateadvisor.solver.scheme;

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

    // Worth nothing but at the origin, so the best order from a slot is the cheapest one to there.
    BasketSearch search = new BasketSearch(all, 0, 2 * slots + 1);
    search.clear();
    search.set(slots, 0);
    search.run();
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
    return all.withPasses(
        IntStream.range(0, passes.size())
            .filter(pass -> maxLots[pass] > 0)
            .mapToObj(
                pass ->
                    new TakeCosts.Pass(
                        passes.get(pass).option(),
                        passes.get(pass).shift(),
                        maxLots[pass],
                        Lanes.roundUp(overhangs[pass])))
            .toList());
  }
}
