package rebateadvisor.solver.model;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * How the problem is discretised.
 *
 * @param timeSteps N of Algorithm 1; null leaves the scheme and its steps to the solver
 * @param deltaResolution deltas are rounded to multiples of this
 * @param vegaResolution likewise for vegas; null leaves it to the solver
 */
public record Numerics(
    @Nullable Integer timeSteps,
    BigDecimal deltaResolution,
    @Nullable BigDecimal vegaResolution,
    Method method) {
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
  }

  public Numerics withTimeSteps(@Nullable Integer steps) {
    return new Numerics(steps, deltaResolution, vegaResolution, method);
  }

  private static BigDecimal resolution(String key, BigDecimal value) {
    double size = value.doubleValue();
    Rules.require(size >= 1e-9 && size <= 1e9, key, "be from 1e-9 to 1e9", value);
    return value.stripTrailingZeros();
  }
}
