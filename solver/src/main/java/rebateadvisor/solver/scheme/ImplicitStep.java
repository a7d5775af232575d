package rebateadvisor.solver.scheme;

import java.util.Arrays;
import rebateadvisor.solver.internal.work.Interrupts;
import rebateadvisor.solver.model.SpreadJumps;

/**
 * (I − seconds × Q)⁻¹, an implicit step. It is found by Gauss-Jordan elimination in place, each
 * pivot taken from the fact that rows sum to 1. Nothing is subtracted, so a stiff generator loses
 * no digits.
 */
final class ImplicitStep implements StateMatrix {
  /** Pivots that are applied to the other rows at once, as a matrix product. */
  private static final int PIVOTS = 64;

  private final Lanes lanes;

  /** Each row is padded with zeros to whole blocks. */
  private final double[][] weights;

  ImplicitStep(SpreadChain chain, double seconds, Lanes lanes) {
    this.lanes = lanes;
    int states = chain.states();
    weights = new double[states][Lanes.roundUp(states)];
    for (SpreadJumps.Jump jump : chain.jumps()) {
      weights[jump.from()][jump.to()] = seconds * jump.perSecond();
    }
    double[][] products = new double[states > PIVOTS ? states : 0][weights[0].length];
    for (int first = 0; first < states; first += PIVOTS) {
      Interrupts.check();
      int end = Math.min(states, first + PIVOTS);
      for (int pivot = first; pivot < end; pivot++) {
        eliminate(pivot, first, end);
      }
      if (states > PIVOTS) {
        applyToOtherRows(first, end, products);
      }
    }
  }

  @Override
  public void multiply(double[][] out, double[][] rows, int first, int end, RowLayout layout) {
    lanes.multiply(out, weights, rows, first, end, layout.from, layout.to);
  }

  double[][] probabilities() {
    return Arrays.stream(weights)
        .map(row -> Arrays.copyOf(row, weights.length))
        .toArray(double[][]::new);
  }

  /** Among the rows from {@code first} up to {@code end}. */
  private void eliminate(int pivot, int first, int end) {
    double[] pivotRow = weights[pivot];
    pivotRow[pivot] = 1;
    double sum = 0;
    for (double weight : pivotRow) {
      sum += weight;
    }
    for (int column = 0; column < pivotRow.length; column++) {
      pivotRow[column] /= sum;
    }
    for (int state = first; state < end; state++) {
      double[] row = weights[state];
      double factor = row[pivot];
      if (state != pivot && factor != 0) {
        row[pivot] = 0;
        for (int column = 0; column < row.length; column++) {
          row[column] += factor * pivotRow[column];
        }
      }
    }
  }

  private void applyToOtherRows(int first, int end, double[][] products) {
    double[][] factors =
        Arrays.stream(weights)
            .map(row -> Arrays.copyOfRange(row, first, end))
            .toArray(double[][]::new);
    lanes.multiply(
        products,
        factors,
        Arrays.copyOfRange(weights, first, end),
        0,
        weights.length,
        0,
        weights[0].length);
    for (int state = 0; state < weights.length; state++) {
      if (state < first || state >= end) {
        double[] row = weights[state];
        double[] product = products[state];
        Arrays.fill(row, first, end, 0);
        for (int column = 0; column < row.length; column++) {
          row[column] += product[column];
        }
      }
    }
  }
}
