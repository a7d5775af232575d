package rebateadvisor.solver.internal.occupancy;

import java.util.Arrays;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.SpreadJumps;

/**
 * The spread chain's exact transition probabilities over a step, by state and next state. They are
 * built by repeated squaring of matrices with no negative entry, so a stiff generator costs a few
 * more products and no digits.
 */
public final class SpreadSteps {
  /** With this few jumps in a step, the chance of two is too small to matter. */
  private static final double FEW_JUMPS = 1e-4;

  private SpreadSteps() {}

  /** exp(seconds × Q). */
  public static double[][] exact(Model model, double seconds) {
    if (!(model.spreads() instanceof SpreadJumps chain)) {
      return new double[][] {{1}};
    }
    double fastest = fastestExit(chain);
    double small = seconds;
    int squarings = 0;
    while (small * fastest > FEW_JUMPS) {
      small /= 2;
      squarings++;
    }
    double[][] step = explicit(chain, small);
    for (int i = 0; i < squarings; i++) {
      step = product(step, step);
    }
    return step;
  }

  static void addScaled(double[] out, double scale, double[] row) {
    for (int i = 0; i < out.length; i++) {
      out[i] += scale * row[i];
    }
  }

  /** out = matrix × rows. */
  public static void multiply(double[][] out, double[][] matrix, double[][] rows) {
    for (int state = 0; state < matrix.length; state++) {
      Arrays.fill(out[state], 0);
      for (int next = 0; next < matrix.length; next++) {
        if (matrix[state][next] != 0) {
          addScaled(out[state], matrix[state][next], rows[next]);
        }
      }
    }
  }

  private static double fastestExit(SpreadJumps chain) {
    return Arrays.stream(chain.exitRates()).max().orElseThrow();
  }

  private static double[][] explicit(SpreadJumps chain, double seconds) {
    double[] exits = chain.exitRates();
    double[][] step = new double[exits.length][exits.length];
    chain.jumps().forEach(jump -> step[jump.from()][jump.to()] = seconds * jump.perSecond());
    for (int state = 0; state < exits.length; state++) {
      step[state][state] = Math.max(0, 1 - seconds * exits[state]);
    }
    return step;
  }

  private static double[][] product(double[][] left, double[][] right) {
    double[][] product = new double[left.length][left.length];
    multiply(product, left, right);
    Arrays.stream(product).forEach(SpreadSteps::normalise);
    return product;
  }

  /** Squaring would double any rounding in the row's sum. */
  private static void normalise(double[] row) {
    double sum = Arrays.stream(row).sum();
    Arrays.setAll(row, column -> row[column] / sum);
  }
}
