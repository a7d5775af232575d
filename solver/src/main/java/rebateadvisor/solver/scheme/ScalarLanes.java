package rebateadvisor.solver.scheme;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The hot loops for a JVM without the Vector API. */
final class ScalarLanes implements Lanes {
  @Override
  public void combine(
      double[] out, int[] columns, double[] weights, double[][] rows, int from, int to) {
    Arrays.fill(out, from, to, 0);
    for (int entry = 0; entry < columns.length; entry++) {
      double weight = weights[entry];
      double[] row = rows[columns[entry]];
      for (int i = from; i < to; i++) {
        out[i] += row[i] * weight;
      }
    }
  }

  @Override
  public void multiply(
      double[][] out, double[][] weights, double[][] rows, int first, int end, int from, int to) {
    int[] every = IntStream.range(0, rows.length).toArray();
    for (int state = first; state < end; state++) {
      combine(out[state], every, weights[state], rows, from, to);
    }
  }

  @Override
  public void addFills(
      double[] out, double scale, double[] phi, StrideRates rates, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] += fills(phi, rates, i) * scale;
    }
  }

  @Override
  public void addIncomeAndFills(
      double[] out,
      double scale,
      double[] phi,
      double[] income,
      StrideRates first,
      StrideRates second,
      int from,
      int to) {
    for (int i = from; i < to; i++) {
      out[i] += (income[i] + fills(phi, first, i) + fills(phi, second, i)) * scale;
    }
  }

  private static double fills(double[] phi, StrideRates rates, int i) {
    return (phi[i + rates.length()] - phi[i]) * rates.up()[i]
        + (phi[i - rates.length()] - phi[i]) * rates.down()[i];
  }

  @Override
  public void addIfPositive(
      double[] out,
      double scale,
      double[] phi,
      int shift,
      double rate,
      double[] gain,
      int from,
      int to) {
    for (int i = from; i < to; i++) {
      out[i] += max(0, (phi[i + shift] - phi[i]) * rate + gain[i]) * scale;
    }
  }

  @Override
  public void addBetterIfPositive(
      double[] out,
      double scale,
      double[] phi,
      int shift,
      double rate,
      double[] gain,
      double otherRate,
      double[] otherGain,
      int from,
      int to) {
    for (int i = from; i < to; i++) {
      double change = phi[i + shift] - phi[i];
      out[i] += max(max(0, change * rate + gain[i]), change * otherRate + otherGain[i]) * scale;
    }
  }

  @Override
  public int firstOutside(
      double[] least, double[] most, double[] phi, int shift, int from, int to) {
    for (int i = from; i < to; i++) {
      double change = phi[i + shift] - phi[i];
      if (change < least[i] || change > most[i]) {
        return i;
      }
    }
    return to;
  }

  @Override
  public void track(long[] least, long[] most, double[] phi, int shift, int from, int to) {
    for (int i = from; i < to; i++) {
      long change = Lanes.ordered(Double.doubleToRawLongBits(phi[i + shift] - phi[i]));
      least[i] = Math.min(least[i], change);
      most[i] = Math.max(most[i], change);
    }
  }

  @Override
  public void lower(double[] out, int offset, double[] row, double amount, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i + offset] = row[i] - amount;
    }
  }

  @Override
  public double ceiling(double[] row, int from, int to) {
    double most = 0;
    for (int i = from; i < to; i++) {
      most = max(most, row[i]);
    }
    return most;
  }

  @Override
  public void take(
      double[] out, double[] best, double[] row, int shift, double cost, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = max(best[i], max(row[i + shift], row[i - shift]) - cost);
    }
  }

  @Override
  public void takeThree(double[] out, double[] row, int shift, double[] costs, int from, int to) {
    for (int lots = 1; lots <= 3; lots++) {
      take(out, lots == 1 ? row : out, row, lots * shift, costs[lots - 1], from, to);
    }
  }

  @Override
  public void addExcess(
      double[] out,
      double weight,
      double[] best,
      int offset,
      double lift,
      double[] base,
      int from,
      int to) {
    for (int i = from; i < to; i++) {
      out[i] += max(0, best[i + offset] + lift - base[i]) * weight;
    }
  }

  private static double max(double a, double b) {
    return a < b ? b : a;
  }
}
