package rebateadvisor.precompute.plan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Picks one item from each group, so as to gain the most for each total cost. */
final class Knapsack {
  /**
   * Totals that are closer in cost than one part in this many of the limit compete for one place.
   */
  private static final int PLACES = 4096;

  record Item(double cost, double gain) {
    static final Item NONE = new Item(0, 0);
  }

  /** A pick from each group so far, the last one first. */
  record Total(double cost, double gain, int pick, @Nullable Total earlier) {
    int[] picks(int groups) {
      int[] picks = new int[groups];
      Total total = this;
      for (int group = groups - 1; group >= 0; group--) {
        picks[group] = total.pick;
        total = requireNonNull(total.earlier);
      }
      return picks;
    }
  }

  private Knapsack() {}

  /**
   * The totals within the limit that no cheaper one equals, in rising order. Empty if there is
   * none.
   */
  static List<Total> frontier(List<List<Item>> groups, double mostCost) {
    List<Total> totals = List.of(new Total(0, 0, 0, null));
    for (List<Item> group : groups) {
      @Nullable Total[] best = new Total[PLACES + 1];
      for (Total total : totals) {
        for (int pick = 0; pick < group.size(); pick++) {
          double cost = total.cost + group.get(pick).cost;
          double gain = total.gain + group.get(pick).gain;
          int place = cost <= 0 ? 0 : (int) Math.ceil(PLACES * Math.min(1, cost / mostCost));
          Total held = best[place];
          if (cost <= mostCost
              && (held == null || gain > held.gain || (gain == held.gain && cost < held.cost))) {
            best[place] = new Total(cost, gain, pick, total);
          }
        }
      }
      totals = new ArrayList<>();
      for (Total total : best) {
        if (total != null
            && (totals.isEmpty() || total.gain > totals.get(totals.size() - 1).gain)) {
          totals.add(total);
        }
      }
    }
    return totals;
  }

  /** The picks that gain the most within the limit. */
  static Optional<int[]> best(List<List<Item>> groups, double mostCost) {
    return frontier(groups, mostCost).stream()
        .reduce((cheaper, dearer) -> dearer)
        .map(total -> total.picks(groups.size()));
  }
}
