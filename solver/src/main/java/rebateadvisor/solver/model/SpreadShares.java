package rebateadvisor.solver.model;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** For the averaged method: each option's share of time at 1..m ticks. */
public record SpreadShares(List<List<Double>> byOption) implements SpreadDynamics {
  /** Shares typed to two or three decimals miss 1 by their rounding. */
  private static final double SUM_TOLERANCE = 0.02;

  public SpreadShares {
    byOption = byOption.stream().map(List::copyOf).toList();
    for (List<Double> shares : byOption) {
      shares.forEach(share -> Rules.notNegative("each of spread_shares", share));
      Rules.require(
          Math.abs(sum(shares) - 1) <= SUM_TOLERANCE, "spread_shares", "add up to 1", shares);
    }
  }

  /** From each option's share at each spread, which is given as the cell of its bid. */
  public static SpreadShares of(Book book, ToDoubleFunction<Cell> share) {
    return new SpreadShares(
        IntStream.range(0, book.options().size())
            .mapToObj(option -> book.cells(option).subList(0, book.spreadLevels()))
            .map(bids -> bids.stream().map(share::applyAsDouble).toList())
            .toList());
  }

  /** The share, scaled so that the option's shares add up to exactly 1. */
  public double share(int option, int spreadTicks) {
    List<Double> shares = byOption.get(option);
    return shares.get(spreadTicks - 1) / sum(shares);
  }

  private static double sum(List<Double> shares) {
    double sum = 0;
    for (double share : shares) {
      sum += share;
    }
    return sum;
  }
}
