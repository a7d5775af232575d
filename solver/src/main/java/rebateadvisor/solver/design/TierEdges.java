package rebateadvisor.solver.design;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.DeltaRange;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.StationaryShares;
import rebateadvisor.solver.model.Tiers;
import rebateadvisor.solver.scheme.RiskGrid;
import rebateadvisor.solver.scheme.Schedule;

/**
 * Chooses the edges, common to the whole book, at which tiers waste least. A tier pays every delta
 * in it what its neediest one needs, and a delta counts by the time that she spends there.
 *
 * <p>That time is not fixed: a tier that pays more than her penalty for being in it lures her
 * there. So a second set of edges is chosen as if she would then never leave.
 */
final class TierEdges {
  /** Spread over all deltas, so that those she never visits still get sensible tiers. */
  private static final double EVEN_SHARE = 1e-3;

  /** The search is quadratic in the candidate edges, so a finer grid is taken in blocks. */
  private static final int MAX_BLOCKS = 1000;

  /** Rows of one cell that share a rebate when they share a tier. */
  private record Group(Regime target, double targetRate) {}

  private final RebateBounds bounds;
  private final Schedule fine;
  private final int[] blockOfNode;
  private final List<BigDecimal> blockStarts = new ArrayList<>();

  /** What one tier from a block to a later one, both included, costs. */
  private final double[][] costs;

  /** Likewise, what the tier adds to the target rates of all her quotes while she is in it. */
  private final double[][] raisedBy;

  /** Edges are placed among the deltas in the range. */
  private TierEdges(
      RebateBounds bounds,
      Schedule fine,
      PositionWalk walk,
      StationaryShares spreads,
      DeltaRange range) {
    this.bounds = bounds;
    this.fine = fine;
    RiskGrid grid = bounds.grid();
    List<BigDecimal> deltas =
        IntStream.range(0, grid.nodes())
            .mapToObj(grid::delta)
            .distinct()
            .filter(range::contains)
            .toList();
    int stride = (deltas.size() + MAX_BLOCKS - 1) / MAX_BLOCKS;
    for (int i = 0; i < deltas.size(); i += stride) {
      blockStarts.add(deltas.get(i));
    }
    blockOfNode =
        IntStream.range(0, grid.nodes())
            .map(node -> nearest(deltas, grid.delta(node)) / stride)
            .toArray();
    costs = new double[blockStarts.size()][blockStarts.size()];
    raisedBy = new double[costs.length][costs.length];

    double[] time = new double[grid.nodes()];
    Arrays.fill(time, EVEN_SHARE / grid.nodes());
    walk.shares().forEach((place, share) -> time[place.node()] += share);
    for (Cell cell : bounds.book().cells()) {
      addCosts(cell, spreads.share(cell), time);
    }
  }

  /**
   * One or two choices, with fewer tiers only if the grid has fewer deltas.
   *
   * @param fine the same kind of schedule without tiers
   */
  static List<Tiers> candidates(Design fine, int count) {
    StationaryShares spreads = StationaryShares.of(fine.model());
    PositionWalk walk = new PositionWalk(fine, spreads, fine.grid());
    return new TierEdges(fine.bounds(), fine.schedule(), walk, spreads, DeltaRange.ALL)
        .candidates(count);
  }

  /** Likewise from a draft of that schedule, with every edge inside the band. */
  static List<Tiers> candidates(
      RebateBounds draft, Schedule fine, StationaryShares spreads, int count) {
    return new TierEdges(
            draft, fine, new PositionWalk(draft, draft::regime, spreads), spreads, draft.band())
        .candidates(count);
  }

  private List<Tiers> candidates(int count) {
    Tiers ifSheStays = cheapest(count);
    addCostOfLures();
    return Stream.of(ifSheStays, cheapest(count)).distinct().toList();
  }

  private static int nearest(List<BigDecimal> deltas, BigDecimal delta) {
    int found = Collections.binarySearch(deltas, delta);
    return found >= 0 ? found : Math.min(deltas.size() - 1, -found - 1);
  }

  private void addCostOfLures() {
    Book book = bounds.book();
    int flat = blockOfNode[bounds.grid().flatNode()];
    double penalty = book.maker().delta().runningPenalty();
    for (int from = 0; from < costs.length; from++) {
      for (int to = from; to < costs.length; to++) {
        double nearest = blockStarts.get(to < flat ? to : from).doubleValue();
        double lure = raisedBy[from][to] - raisedBy[flat][flat];
        if ((to < flat || from > flat) && lure > penalty * nearest * nearest) {
          costs[from][to] += lure;
        }
      }
    }
  }

  private void addCosts(Cell cell, double spreadShare, double[] time) {

    Map<Group, List<Integer>> groups = new LinkedHashMap<>();
    for (int node : bounds.problem().openNodes(cell)) {
      if (bounds.pay().designedPerSecond(cell) && !bounds.free(node)) {
        groups
            .computeIfAbsent(
                new Group(bounds.target(cell, node), bounds.targetRate(cell, node)),
                group -> new ArrayList<>())
            .add(node);
      }
    }
    groups.forEach(
        (group, nodes) -> {
          double[] weights = new double[costs.length];
          double[] gaps = new double[costs.length];
          double[] raises = new double[costs.length];
          for (int node : nodes) {
            int block = blockOfNode[node];
            double raise = fine.rebatePerSecond(cell, node, group.target) - group.targetRate;
            weights[block] += spreadShare * time[node];
            gaps[block] = Math.max(gaps[block], fine.gapPerSecond(cell, node));
            raises[block] = Math.max(raises[block], raise);
          }
          addCosts(spreadShare, weights, gaps, raises);
        });
  }

  private void addCosts(double spreadShare, double[] weights, double[] gaps, double[] raises) {
    for (int from = 0; from < costs.length; from++) {
      double weight = 0;
      double gap = 0;
      double raise = 0;
      for (int to = from; to < costs.length; to++) {
        weight += weights[to];
        gap = Math.max(gap, gaps[to]);
        raise = Math.max(raise, raises[to]);
        costs[from][to] += weight * (gap + raise);
        raisedBy[from][to] += spreadShare * raise;
      }
    }
  }

  private Tiers cheapest(int count) {
    int blocks = costs.length;
    int tiers = Math.min(count, blocks);
    // By tier and the block that ends it: the least cost so far, and where the tier then starts.
    double[][] least = new double[tiers][blocks];
    int[][] starts = new int[tiers][blocks];
    least[0] = costs[0];
    for (int tier = 1; tier < tiers; tier++) {
      Arrays.fill(least[tier], Double.POSITIVE_INFINITY);
      for (int from = tier; from < blocks; from++) {
        for (int to = from; to < blocks; to++) {
          double cost = least[tier - 1][from - 1] + costs[from][to];
          if (cost < least[tier][to]) {
            least[tier][to] = cost;
            starts[tier][to] = from;
          }
        }
      }
    }
    List<BigDecimal> edges = new ArrayList<>();
    int end = blocks - 1;
    for (int tier = tiers - 1; tier > 0; tier--) {
      edges.add(0, blockStarts.get(starts[tier][end]));
      end = starts[tier][end] - 1;
    }
    return Tiers.at(edges);
  }
}
