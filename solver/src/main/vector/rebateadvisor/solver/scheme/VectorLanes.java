package rebateadvisor.solver.scheme;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The hot loops on the widest vectors that the processor has. */
final class VectorLanes implements Lanes {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int WIDTH = SPECIES.length();

  /** Eight sums at once hide the latency of an addition. */
  private static final int BLOCK = 8 * WIDTH;

  @Override
  public int width() {
    return WIDTH;
  }

  @Override
  public int block() {
    return BLOCK;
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
    // Nodes outermost: one block of every row stays in cache while all states use it.
    for (int i = from; i < to; i += BLOCK) {
      for (int state = firstState; state < endState; state++) {
        multiplyBlock(out[state], matrix.columns[state], matrix.weights[state], rows, i);
      }
    }
  }

  private static void multiplyBlock(
      double[] out, int[] columns, double[] weights, double[][] rows, int i) {
    DoubleVector s0 = DoubleVector.zero(SPECIES);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    DoubleVector s4 = s0;
    DoubleVector s5 = s0;
    DoubleVector s6 = s0;
    DoubleVector s7 = s0;
    for (int entry = 0; entry < columns.length; entry++) {
      double[] row = rows[columns[entry]];
      DoubleVector weight = DoubleVector.broadcast(SPECIES, weights[entry]);
      s0 = s0.add(load(row, i).mul(weight));
      s1 = s1.add(load(row, i + WIDTH).mul(weight));
      s2 = s2.add(load(row, i + 2 * WIDTH).mul(weight));
      s3 = s3.add(load(row, i + 3 * WIDTH).mul(weight));
      s4 = s4.add(load(row, i + 4 * WIDTH).mul(weight));
      s5 = s5.add(load(row, i + 5 * WIDTH).mul(weight));
      s6 = s6.add(load(row, i + 6 * WIDTH).mul(weight));
      s7 = s7.add(load(row, i + 7 * WIDTH).mul(weight));
    }
    s0.intoArray(out, i);
    s1.intoArray(out, i + WIDTH);
    s2.intoArray(out, i + 2 * WIDTH);
    s3.intoArray(out, i + 3 * WIDTH);
    s4.intoArray(out, i + 4 * WIDTH);
    s5.intoArray(out, i + 5 * WIDTH);
    s6.intoArray(out, i + 6 * WIDTH);
    s7.intoArray(out, i + 7 * WIDTH);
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
    for (int i = from; i < to; i += WIDTH) {
      DoubleVector here = load(phi, i);
      DoubleVector bid = load(phi, i + shift).sub(here).mul(load(bidRate, i));
      DoubleVector ask = load(phi, i - shift).sub(here).mul(load(askRate, i));
      load(out, i).add(bid.add(ask).mul(scale)).intoArray(out, i);
    }
  }

  @Override
  public void addBetter(
      double[] out, double scale, double[] phi, QuoteChoice choice, int from, int to) {
    for (int i = from; i < to; i += WIDTH) {
      DoubleVector change = load(phi, i + choice.shift).sub(load(phi, i));
      DoubleVector touch = change.mul(choice.touchRate).add(load(choice.touchGain, i));
      DoubleVector improve = change.mul(choice.improveRate).add(load(choice.improveGain, i));
      load(out, i).add(max(touch, improve).mul(load(choice.open, i)).mul(scale)).intoArray(out, i);
    }
  }

  @Override
  public void track(double[] least, double[] most, double[] phi, int shift, int from, int to) {
    for (int i = from; i < to; i += WIDTH) {
      DoubleVector change = load(phi, i + shift).sub(load(phi, i));
      DoubleVector low = load(least, i);
      low.blend(change, change.lt(low)).intoArray(least, i);
      max(load(most, i), change).intoArray(most, i);
    }
  }

  @Override
  public void take(
      double[] out, double[] best, double[] row, int shift, double cost, int from, int to) {
    for (int i = from; i < to; i += WIDTH) {
      DoubleVector traded = max(load(row, i + shift), load(row, i - shift)).sub(cost);
      max(load(best, i), traded).intoArray(out, i);
    }
  }

  @Override
  public void addExcess(
      double[] out, double weight, double[] best, int offset, double[] base, int from, int to) {
    DoubleVector zero = DoubleVector.zero(SPECIES);
    for (int i = from; i < to; i += WIDTH) {
      DoubleVector excess = max(zero, load(best, i + offset).sub(load(base, i)));
      load(out, i).add(excess.mul(weight)).intoArray(out, i);
    }
  }

  private static DoubleVector load(double[] row, int i) {
    return DoubleVector.fromArray(SPECIES, row, i);
  }

  /** DoubleVector.max orders NaN and signed zeros, which takes several instructions on x86. */
  private static DoubleVector max(DoubleVector a, DoubleVector b) {
    return a.blend(b, a.lt(b));
  }
}
