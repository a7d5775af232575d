package rebateadvisor.solver.model;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;

/**
 * The ranges of portfolio delta within which a rebate is one number.
 *
 * @param edges the deltas at which a new tier starts, rising; empty if the solver is to choose
 */
public record Tiers(int count, List<BigDecimal> edges) {
  private static final int MAX_COUNT = 50;

  public Tiers {
    edges = edges.stream().map(BigDecimal::stripTrailingZeros).toList();
    Rules.require(
        count >= 1 && count <= MAX_COUNT, "tiers", "number from 1 to " + MAX_COUNT, count);
    Rules.require(
        edges.isEmpty() || edges.size() == count - 1,
        "tiers",
        "have " + (count - 1) + " edges",
        edges.size());
    for (int i = 1; i < edges.size(); i++) {
      Rules.require(
          edges.get(i - 1).compareTo(edges.get(i)) < 0,
          "tiers",
          "have rising edges",
          edges.stream().map(BigDecimal::toPlainString).toList());
    }
  }

  public static Tiers chosen(int count) {
    return new Tiers(count, List.of());
  }

  public static Tiers at(List<BigDecimal> edges) {
    return new Tiers(edges.size() + 1, edges);
  }

  /** Counts from 0. A delta on an edge is in the tier above it. */
  public int tierOf(BigDecimal delta) {
    int found = Collections.binarySearch(edges, delta);
    return found >= 0 ? found + 1 : -found - 1;
  }
}
