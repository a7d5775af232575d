package rebateadvisor.solver.scheme;

import java.util.Arrays;

/** The hot loops for a JVM without the Vector API. */
final class ScalarLanes implements Lanes {
  @Override
  public int width() {
    return 1;
  }

  @Override
  public int block() {
    return 1;
  }

  @Override
  public void multiply(
      double[][] out,
      StateMatrix matrix,
      double[][] rows,
      int firstState,
      int endState,
      int from,
      int to) {
    for (int state = firstState; state < endState; state++) {
      double[] sum = out[state];
      Arrays.fill(sum, from, to, 0);
      for (int entry = 0; entry < matrix.columns[state].length; entry++) {
        double weight = matrix.weights[state][entry];
        double[] row = rows[matrix.columns[state][entry]];
        for (int i = from; i < to; i++) {
          sum[i] += row[i] * weight;
        }
      }
    }
  }

  @Override
  public void addFills(
      double[] out,
      double scale,
      double[] phi,
      int shift,
      double[] bidRate,
      double[] askRate,
      int from,
      int to) {
    for (int i = from; i < to; i++) {
      out[i] +=
          ((phi[i + shift] - phi[i]) * bidRate[i] + (phi[i - shift] - phi[i]) * askRate[i]) * scale;
    }
  }

  @Override
  public void addBetter(
      double[] out, double scale, double[] phi, QuoteChoice choice, int from, int to) {
    for (int i = from; i < to; i++) {
      double change = phi[i + choice.shift] - phi[i];
      double touch = change * choice.touchRate + choice.touchGain[i];
      double improve = change * choice.improveRate + choice.improveGain[i];
      out[i] += max(touch, improve) * choice.open[i] * scale;
    }
  }

  @Override
  public void track(double[] least, double[] most, double[] phi, int shift, int from, int to) {
    for (int i = from; i < to; i++) {
      double change = phi[i + shift] - phi[i];
      least[i] = change < least[i] ? change : least[i];
      most[i] = max(most[i], change);
    }
  }

  @Override
  public void take(
      double[] out, double[] best, double[] row, int shift, double cost, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = max(best[i], max(row[i + shift], row[i - shift]) - cost);
    }
  }

  @Override
  public void addExcess(
      double[] out, double weight, double[] best, int offset, double[] base, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] += max(0, best[i + offset] - base[i]) * weight;
    }
  }

  private static double max(double a, double b) {
    return a < b ? b : a;
  }
}
