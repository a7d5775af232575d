package rebateadvisor.solver.scheme;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import rebateadvisor.solver.model.SpreadJumps;

/** A matrix over the spread states, kept as each row's entries that are not zero. */
final class StateMatrix {
  final int[][] columns;
  final double[][] weights;

  private StateMatrix(int states) {
    columns = new int[states][];
    weights = new double[states][];
  }

  /** I + seconds × Q: an explicit step of the spread chain. */
  static StateMatrix explicitStep(SpreadChain chain, double seconds) {
    StateMatrix matrix = new StateMatrix(chain.states());
    List<SpreadJumps.Jump> jumps = chain.jumps();
    int end = 0;
    for (int state = 0; state < chain.states(); state++) {
      int first = end;
      while (end < jumps.size() && jumps.get(end).from() == state) {
        end++;
      }
      int count = end - first;
      int[] columns = new int[count + 1];
      double[] weights = new double[count + 1];
      double leaving = 0;
      for (int entry = 0; entry < count; entry++) {
        columns[entry] = jumps.get(first + entry).to();
        weights[entry] = seconds * jumps.get(first + entry).perSecond();
        leaving += weights[entry];
      }
      columns[count] = state;
      weights[count] = 1 - leaving;
      matrix.columns[state] = columns;
      matrix.weights[state] = weights;
    }
    return matrix;
  }

  /**
   * (I − seconds × Q)⁻¹: an implicit step. Gauss-Jordan elimination in place, each pivot taken from
   * the fact that rows sum to 1. Nothing is subtracted, so a stiff generator loses no digits.
   */
  static StateMatrix implicitStep(SpreadChain chain, double seconds) {
    int states = chain.states();
    double[][] rows = new double[states][states];
    for (SpreadJumps.Jump jump : chain.jumps()) {
      rows[jump.from()][jump.to()] = seconds * jump.perSecond();
    }
    for (int pivot = 0; pivot < states; pivot++) {
      Workers.checkInterrupt();
      eliminate(rows, pivot);
    }
    StateMatrix matrix = new StateMatrix(states);
    for (int state = 0; state < states; state++) {
      double[] row = rows[state];
      matrix.columns[state] =
          IntStream.range(0, states).filter(column -> row[column] != 0).toArray();
      matrix.weights[state] = Arrays.stream(row).filter(weight -> weight != 0).toArray();
    }
    return matrix;
  }

  private static void eliminate(double[][] rows, int pivot) {
    double[] pivotRow = rows[pivot];
    pivotRow[pivot] = 1;
    double sum = 0;
    for (double weight : pivotRow) {
      sum += weight;
    }
    for (int column = 0; column < pivotRow.length; column++) {
      pivotRow[column] /= sum;
    }
    for (int state = 0; state < rows.length; state++) {
      double[] row = rows[state];
      double factor = row[pivot];
      if (state != pivot && factor != 0) {
        row[pivot] = 0;
        for (int column = 0; column < row.length; column++) {
          row[column] += factor * pivotRow[column];
        }
      }
    }
  }
}
