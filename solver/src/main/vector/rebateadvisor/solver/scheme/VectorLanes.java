package rebateadvisor.solver.scheme;

import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The hot loops on the widest vectors that the processor has.
 *
 * <p>No method here takes or returns a vector. The JIT compiler stops inlining our own methods once
 * a caller has grown large, and then allocates every vector, which is three times as slow.
 *
 * <p>The launcher, benchmarks/run and the library guide keep the {@code take} methods from being
 * inlined, by name. After a rename that flag would match nothing, with no error.
 *
 * <p>Maxima are taken of the doubles' bits, in one instruction where DoubleVector.max takes
 * several. Negative doubles order as their bits do, reversed, so for them it is the least bits.
 */
final class VectorLanes implements Lanes {
  /** At most eight lanes, so that a block is a whole number of tiles. */
  private static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > 8
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;

  private static final VectorSpecies<Long> LONGS = SPECIES.withLanes(long.class);
  private static final LongVector ZERO_BITS = LongVector.zero(LONGS);
  private static final int WIDTH = SPECIES.length();
  private static final int TILE = 2 * WIDTH;

  @Override
  public void combine(
      double[] out, int[] columns, double[] weights, double[][] rows, int from, int to) {
    // Four sums at once hide the latency of an addition.
    for (int i = from; i < to; i += 4 * WIDTH) {
      combineTile(out, columns, weights, rows, i);
    }
  }

  private static void combineTile(
      double[] out, int[] columns, double[] weights, double[][] rows, int i) {
    DoubleVector s0 = DoubleVector.zero(SPECIES);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    for (int entry = 0; entry < columns.length; entry++) {
      double[] row = rows[columns[entry]];
      DoubleVector weight = DoubleVector.broadcast(SPECIES, weights[entry]);
      s0 = s0.add(fromArray(SPECIES, row, i).mul(weight));
      s1 = s1.add(fromArray(SPECIES, row, i + WIDTH).mul(weight));
      s2 = s2.add(fromArray(SPECIES, row, i + 2 * WIDTH).mul(weight));
      s3 = s3.add(fromArray(SPECIES, row, i + 3 * WIDTH).mul(weight));
    }
    s0.intoArray(out, i);
    s1.intoArray(out, i + WIDTH);
    s2.intoArray(out, i + 2 * WIDTH);
    s3.intoArray(out, i + 3 * WIDTH);
  }

  @Override
  public void multiply(
      double[][] out, double[][] weights, double[][] rows, int first, int end, int from, int to) {
    // A tile of every row, side by side, is read several times as fast as from the rows.
    double[] panel = new double[rows.length * TILE];
    for (int i = from; i < to; i += TILE) {
      for (int row = 0; row < rows.length; row++) {
        fromArray(SPECIES, rows[row], i).intoArray(panel, row * TILE);
        fromArray(SPECIES, rows[row], i + WIDTH).intoArray(panel, row * TILE + WIDTH);
      }
      for (int state = first; state < end; state += 4) {
        multiplyTile(out, weights, panel, state, end - 1, i);
      }
    }
  }

  /** Four states by two vectors, all in registers. Past the last state it repeats that one. */
  private static void multiplyTile(
      double[][] out, double[][] weights, double[] panel, int a, int last, int i) {
    int b = Math.min(a + 1, last);
    int c = Math.min(a + 2, last);
    int d = Math.min(a + 3, last);
    double[] ofA = weights[a];
    double[] ofB = weights[b];
    double[] ofC = weights[c];
    double[] ofD = weights[d];
    DoubleVector a0 = DoubleVector.zero(SPECIES);
    DoubleVector a1 = a0;
    DoubleVector b0 = a0;
    DoubleVector b1 = a0;
    DoubleVector c0 = a0;
    DoubleVector c1 = a0;
    DoubleVector d0 = a0;
    DoubleVector d1 = a0;
    int rows = panel.length / TILE;
    for (int row = 0; row < rows; row++) {
      DoubleVector low = fromArray(SPECIES, panel, row * TILE);
      DoubleVector high = fromArray(SPECIES, panel, row * TILE + WIDTH);
      a0 = a0.add(low.mul(ofA[row]));
      a1 = a1.add(high.mul(ofA[row]));
      b0 = b0.add(low.mul(ofB[row]));
      b1 = b1.add(high.mul(ofB[row]));
      c0 = c0.add(low.mul(ofC[row]));
      c1 = c1.add(high.mul(ofC[row]));
      d0 = d0.add(low.mul(ofD[row]));
      d1 = d1.add(high.mul(ofD[row]));
    }
    a0.intoArray(out[a], i);
    a1.intoArray(out[a], i + WIDTH);
    b0.intoArray(out[b], i);
    b1.intoArray(out[b], i + WIDTH);
    c0.intoArray(out[c], i);
    c1.intoArray(out[c], i + WIDTH);
    d0.intoArray(out[d], i);
    d1.intoArray(out[d], i + WIDTH);
  }

  @Override
  public void addFills(
      double[] out, double scale, double[] phi, StrideRates rates, int from, int to) {
    int length = rates.length();
    double[] up = rates.up();
    double[] down = rates.down();
    for (int i = from; i < to; i += WIDTH) {
      DoubleVector here = fromArray(SPECIES, phi, i);
      DoubleVector fills =
          fromArray(SPECIES, phi, i + length)
              .sub(here)
              .mul(fromArray(SPECIES, up, i))
              .add(fromArray(SPECIES, phi, i - length).sub(here).mul(fromArray(SPECIES, down, i)));
      fromArray(SPECIES, out, i).add(fills.mul(scale)).intoArray(out, i);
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
    int length1 = first.length();
    double[] up1 = first.up();
    double[] down1 = first.down();
    int length2 = second.length();
    double[] up2 = second.up();
    double[] down2 = second.down();
    for (int i = from; i < to; i += WIDTH) {
      DoubleVector here = fromArray(SPECIES, phi, i);
      DoubleVector fills1 =
          fromArray(SPECIES, phi, i + length1)
              .sub(here)
              .mul(fromArray(SPECIES, up1, i))
              .add(
                  fromArray(SPECIES, phi, i - length1).sub(here).mul(fromArray(SPECIES, down1, i)));
      DoubleVector fills2 =
          fromArray(SPECIES, phi, i + length2)
              .sub(here)
              .mul(fromArray(SPECIES, up2, i))
              .add(
                  fromArray(SPECIES, phi, i - length2).sub(here).mul(fromArray(SPECIES, down2, i)));
      fromArray(SPECIES, out, i)
          .add(fromArray(SPECIES, income, i).add(fills1).add(fills2).mul(scale))
          .intoArray(out, i);
    }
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
    for (int i = from; i < to; i += WIDTH) {
      DoubleVector change = fromArray(SPECIES, phi, i + shift).sub(fromArray(SPECIES, phi, i));
      LongVector better =
          change.mul(rate).add(fromArray(SPECIES, gain, i)).reinterpretAsLongs().max(ZERO_BITS);
      fromArray(SPECIES, out, i).add(better.reinterpretAsDoubles().mul(scale)).intoArray(out, i);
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
    for (int i = from; i < to; i += WIDTH) {
      DoubleVector change = fromArray(SPECIES, phi, i + shift).sub(fromArray(SPECIES, phi, i));
      // A double that is not negative compares with any other as their bits do.
      LongVector one =
          change.mul(rate).add(fromArray(SPECIES, gain, i)).reinterpretAsLongs().max(ZERO_BITS);
      LongVector other =
          change.mul(otherRate).add(fromArray(SPECIES, otherGain, i)).reinterpretAsLongs();
      fromArray(SPECIES, out, i)
          .add(one.max(other).reinterpretAsDoubles().mul(scale))
          .intoArray(out, i);
    }
  }

  @Override
  public int firstOutside(
      double[] least, double[] most, double[] phi, int shift, int from, int to) {
    int i = from;
    for (; i < to; i += WIDTH) {
      DoubleVector change = fromArray(SPECIES, phi, i + shift).sub(fromArray(SPECIES, phi, i));
      if (change
          .lt(fromArray(SPECIES, least, i))
          .or(fromArray(SPECIES, most, i).lt(change))
          .anyTrue()) {
        break;
      }
    }
    return i;
  }

  @Override
  public void track(long[] least, long[] most, double[] phi, int shift, int from, int to) {
    for (int i = from; i < to; i += WIDTH) {
      LongVector bits =
          fromArray(SPECIES, phi, i + shift).sub(fromArray(SPECIES, phi, i)).reinterpretAsLongs();
      LongVector sign = bits.lanewise(VectorOperators.ASHR, 63);
      LongVector change =
          bits.lanewise(VectorOperators.XOR, sign.lanewise(VectorOperators.LSHR, 1));
      LongVector.fromArray(LONGS, least, i).min(change).intoArray(least, i);
      LongVector.fromArray(LONGS, most, i).max(change).intoArray(most, i);
    }
  }

  @Override
  public void lower(double[] out, int offset, double[] row, double amount, int from, int to) {
    int i = from;
    for (; i + WIDTH <= to; i += WIDTH) {
      fromArray(SPECIES, row, i).sub(amount).intoArray(out, i + offset);
    }
    for (; i < to; i++) {
      out[i + offset] = row[i] - amount;
    }
  }

  @Override
  public double ceiling(double[] row, int from, int to) {
    LongVector most = DoubleVector.zero(SPECIES).reinterpretAsLongs();
    for (int i = from; i < to; i += WIDTH) {
      most = most.max(fromArray(SPECIES, row, i).reinterpretAsLongs());
    }
    return Double.longBitsToDouble(most.reduceLanes(VectorOperators.MAX));
  }

  @Override
  public void take(
      double[] out, double[] best, double[] row, int shift, double cost, int from, int to) {
    for (int i = from; i < to; i += WIDTH) {
      fromArray(SPECIES, row, i + shift)
          .reinterpretAsLongs()
          .min(fromArray(SPECIES, row, i - shift).reinterpretAsLongs())
          .reinterpretAsDoubles()
          .sub(cost)
          .reinterpretAsLongs()
          .min(fromArray(SPECIES, best, i).reinterpretAsLongs())
          .reinterpretAsDoubles()
          .intoArray(out, i);
    }
  }

  @Override
  public void takeThree(double[] out, double[] row, int shift, double[] costs, int from, int to) {
    double one = costs[0];
    double two = costs[1];
    double three = costs[2];
    for (int i = from; i < to; i += WIDTH) {
      LongVector oneLot =
          fromArray(SPECIES, row, i + shift)
              .reinterpretAsLongs()
              .min(fromArray(SPECIES, row, i - shift).reinterpretAsLongs())
              .reinterpretAsDoubles()
              .sub(one)
              .reinterpretAsLongs();
      LongVector twoLots =
          fromArray(SPECIES, row, i + 2 * shift)
              .reinterpretAsLongs()
              .min(fromArray(SPECIES, row, i - 2 * shift).reinterpretAsLongs())
              .reinterpretAsDoubles()
              .sub(two)
              .reinterpretAsLongs();
      LongVector threeLots =
          fromArray(SPECIES, row, i + 3 * shift)
              .reinterpretAsLongs()
              .min(fromArray(SPECIES, row, i - 3 * shift).reinterpretAsLongs())
              .reinterpretAsDoubles()
              .sub(three)
              .reinterpretAsLongs();
      fromArray(SPECIES, row, i)
          .reinterpretAsLongs()
          .min(oneLot)
          .min(twoLots)
          .min(threeLots)
          .reinterpretAsDoubles()
          .intoArray(out, i);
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
    DoubleVector lifts = DoubleVector.broadcast(SPECIES, lift);
    DoubleVector weights = DoubleVector.broadcast(SPECIES, weight);
    for (int i = from; i < to; i += WIDTH) {
      DoubleVector excess =
          fromArray(SPECIES, best, i + offset)
              .add(lifts)
              .sub(fromArray(SPECIES, base, i))
              .reinterpretAsLongs()
              .max(ZERO_BITS)
              .reinterpretAsDoubles();
      fromArray(SPECIES, out, i).add(excess.mul(weights)).intoArray(out, i);
    }
  }
}
