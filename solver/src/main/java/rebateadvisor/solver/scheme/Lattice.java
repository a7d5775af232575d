package rebateadvisor.solver.scheme;

import static java.math.BigInteger.ONE;
import static java.math.BigInteger.TWO;
import static java.math.BigInteger.ZERO;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The (delta, vega) pairs that whole positions reach, laid out along a line of slots so that
 * trading an option is a constant shift.
 *
 * <p>In steps, the Hermite basis is (1, shear) and (0, period). The pair (x, v) has slot (x × pitch
 * + v) / period, and the pitch leaves a gap after each delta that no basket can cross. With a
 * period of 0 delta fixes vega, and the slot is x.
 */
final class Lattice {
  private final GreekAxis delta;
  private final GreekAxis vega;
  private final int maxLots;
  private final BigInteger shear;
  private final BigInteger period;
  private final BigInteger pitch;

  /** One node, in steps of each axis. */
  record Point(long deltaSteps, long vegaSteps, int slot) {}

  Lattice(GreekAxis delta, GreekAxis vega, int maxTakeLots) {
    this.delta = delta;
    this.vega = vega;
    maxLots = Math.max(1, maxTakeLots);
    BigInteger[] lead = {ZERO, ZERO};
    BigInteger vegaOnly = ZERO;
    BigInteger basketVega = ZERO;
    for (int option = 0; option < delta.optionSteps().size(); option++) {
      BigInteger[] other = {delta.optionSteps().get(option), vega.optionSteps().get(option)};
      basketVega = basketVega.add(other[1].abs().multiply(BigInteger.valueOf(maxLots)));
      while (other[0].signum() != 0) {
        BigInteger times = lead[0].divide(other[0]);
        BigInteger[] rest = {
          lead[0].subtract(times.multiply(other[0])), lead[1].subtract(times.multiply(other[1]))
        };
        lead = other;
        other = rest;
      }
      vegaOnly = vegaOnly.gcd(other[1]);
    }
    period = vegaOnly;
    shear = lead[1].multiply(lead[0]);
    BigInteger least = vega.limitSteps().multiply(TWO).add(basketVega).add(ONE);
    pitch = period.signum() == 0 ? ONE : least.add(least.add(shear).negate().mod(period));
  }

  /** About how many slots the nodes span. */
  double slots() {
    return 2 * slotOf(deltaLimit(), vega.limitSteps()).doubleValue() + 1;
  }

  /** How many slots the largest basket moves. */
  double basketSlots() {
    return maxLots
        * IntStream.range(0, delta.optionSteps().size())
            .mapToDouble(option -> shift(option).abs().doubleValue())
            .sum();
  }

  /** How many deltas {@link #points} has to try. */
  double deltas() {
    return 2 * deltaLimit().doubleValue() + 1;
  }

  BigInteger shift(int option) {
    return slotOf(delta.optionSteps().get(option), vega.optionSteps().get(option));
  }

  /** The nodes within both limits, by delta and then vega. The origin has slot 0. */
  List<Point> points() {
    List<Point> points = new ArrayList<>();
    BigInteger limit = vega.limitSteps();
    BigInteger lastDelta = deltaLimit();
    for (BigInteger x = lastDelta.negate(); x.compareTo(lastDelta) <= 0; x = x.add(ONE)) {
      if (period.signum() == 0) {
        points.add(point(x, shear.multiply(x)));
        continue;
      }
      BigInteger lowest = shear.multiply(x).add(limit).mod(period).subtract(limit);
      for (BigInteger v = lowest; v.compareTo(limit) <= 0; v = v.add(period)) {
        points.add(point(x, v));
      }
    }
    return points;
  }

  private Point point(BigInteger x, BigInteger v) {
    return new Point(x.longValueExact(), v.longValueExact(), slotOf(x, v).intValueExact());
  }

  private BigInteger deltaLimit() {
    return period.signum() == 0 && shear.signum() != 0
        ? delta.limitSteps().min(vega.limitSteps().divide(shear.abs()))
        : delta.limitSteps();
  }

  private BigInteger slotOf(BigInteger x, BigInteger v) {
    return period.signum() == 0 ? x : x.multiply(pitch).add(v).divide(period);
  }
}
