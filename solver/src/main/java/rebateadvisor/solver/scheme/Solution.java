package rebateadvisor.solver.scheme;

import java.util.Arrays;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * What a sweep leaves: φ at time 0 and the range of the fill values. Safe to share between threads.
 */
public final class Solution {
  private final MakerProblem problem;
  private final double[][] phi;
  private final double[][] beforeOrders;
  private final FillValues fillValues;

  Solution(MakerProblem problem, double[][] phi, double[][] beforeOrders, FillValues fillValues) {
    this.problem = problem;
    this.phi = phi;
    this.beforeOrders = beforeOrders;
    this.fillValues = fillValues;
    if (!Arrays.stream(phi).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
      throw new InvalidInputException(
          "the maker's value overflows; lower the penalties, limits or rates, or state prices in"
              + " larger units");
    }
  }

  /** φ at time 0, in price points. */
  public double value(int state, int node) {
    return phi[state][problem.layout.index(node)];
  }

  public FillValues fillValues() {
    return fillValues;
  }

  /**
   * The best market order at time 0 (Eq. 33), in lots by node and option. Computed on each call.
   */
  public int[][] hedgeLots(int state) {
    return HedgeSearch.lots(problem, state, beforeOrders[state]);
  }
}
