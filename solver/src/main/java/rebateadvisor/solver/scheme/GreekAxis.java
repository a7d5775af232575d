package rebateadvisor.solver.scheme;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.List;

/**
 * One Greek in whole steps, so that nodes are found by integer arithmetic.
 *
 * @param step the greatest common divisor of the options' rounded Greeks
 * @param limitSteps the maker's limit, rounded down
 */
record GreekAxis(BigDecimal step, List<BigInteger> optionSteps, BigInteger limitSteps) {
  static GreekAxis of(List<BigDecimal> greeks, BigDecimal resolution, BigDecimal limit) {
    List<BigInteger> units = greeks.stream().map(greek -> units(greek, resolution)).toList();
    BigInteger divisor = units.stream().reduce(BigInteger.ZERO, BigInteger::gcd);
    if (divisor.signum() == 0) {
      return flat(greeks.size());
    }
    BigDecimal step = resolution.multiply(new BigDecimal(divisor));
    return new GreekAxis(
        step,
        units.stream().map(unit -> unit.divide(divisor)).toList(),
        limit.divide(step, 0, RoundingMode.FLOOR).toBigInteger());
  }

  /** The axis of a Greek that no position changes. */
  static GreekAxis flat(int options) {
    return new GreekAxis(
        BigDecimal.ONE, Collections.nCopies(options, BigInteger.ZERO), BigInteger.ZERO);
  }

  private static BigInteger units(BigDecimal greek, BigDecimal resolution) {
    // Dividing a number such as 1e-999999999 exactly would take forever.
    return Math.abs(greek.doubleValue()) < resolution.doubleValue() / 4
        ? BigInteger.ZERO
        : greek.divide(resolution, 0, RoundingMode.HALF_UP).toBigInteger();
  }

  /** The Greek that is this many whole steps, with no trailing zeros after the point. */
  BigDecimal valueAt(double steps) {
    BigDecimal value = step.multiply(new BigDecimal(steps)).stripTrailingZeros();
    return value.scale() < 0 ? value.setScale(0) : value;
  }

  double stepsOf(int option) {
    return optionSteps.get(option).doubleValue();
  }
}
