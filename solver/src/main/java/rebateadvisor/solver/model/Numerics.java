package rebateadvisor.solver.model;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * How the problem is discretised.
 *
 * @param timeSteps N of Algorithm 1; null leaves the scheme and its steps to the solver
 * @param deltaResolution deltas are rounded to multiples of this
 * @param vegaResolution likewise for vegas; null leaves it to the solver
 * @param averagingAllowance for the averaged method: gaps allow for fill values that are wrong by
 *     this share of the largest nearby
 */
public record Numerics(
    @Nullable Integer timeSteps,
    BigDecimal deltaResolution,
    @Nullable BigDecimal vegaResolution,
    Method method,
    double averagingAllowance) {
  /**
   * What a book gets when the averaged method is chosen for it. docs/project/studies.md has the
   * evidence.
   */
  public static final double USUAL_ALLOWANCE = 0.5;

  public static final int MAX_ALLOWANCE = 10;
  public static final Numerics DEFAULT =
      new Numerics(null, new BigDecimal("0.01"), null, Method.JOINT);

  /** How the options' spreads enter the value function. */
  public enum Method implements Labelled {
    /** One value function for each combination of spreads, as in the paper. */
    JOINT,
    /** An approximation: one value function, with each spread weighted by its share of time. */
    AVERAGED
  }

  public Numerics {
    if (timeSteps != null) {
      Rules.between("time_steps", timeSteps, 1, 100_000_000);
    }
    deltaResolution = resolution("delta_resolution", deltaResolution);
    if (vegaResolution != null) {
      vegaResolution = resolution("vega_resolution", vegaResolution);
    }
    Rules.require(
        averagingAllowance >= 0 && averagingAllowance <= MAX_ALLOWANCE,
        "averaging_allowance",
        "be from 0 to " + MAX_ALLOWANCE,
        averagingAllowance);
    Rules.require(
        averagingAllowance == 0 || method == Method.AVERAGED,
        "averaging_allowance",
        "be left out with method: joint",
        averagingAllowance);
    averagingAllowance += 0.0; // Turns -0.0 into 0.0.
  }

  /** With no allowance. */
  public Numerics(
      @Nullable Integer timeSteps,
      BigDecimal deltaResolution,
      @Nullable BigDecimal vegaResolution,
      Method method) {
    this(timeSteps, deltaResolution, vegaResolution, method, 0);
  }

  public Numerics averaged(double allowance) {
    return new Numerics(timeSteps, deltaResolution, vegaResolution, Method.AVERAGED, allowance);
  }

  public Numerics withTimeSteps(@Nullable Integer steps) {
    return new Numerics(steps, deltaResolution, vegaResolution, method, averagingAllowance);
  }

  private static BigDecimal resolution(String key, BigDecimal value) {
    double size = value.doubleValue();
    Rules.require(size >= 1e-9 && size <= 1e9, key, "be from 1e-9 to 1e9", value);
    return value.stripTrailingZeros();
  }
}
