package rebateadvisor.solver.simulation;

import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * How the underlying moves (Eq. 1-2), with Heston's variance. Variance and rates are by the year of
 * 365 days.
 *
 * @param leverage σ of Eq. 1, from the years since the start and the spot
 */
public record PriceMotion(
    double spot,
    double variance,
    double meanReversion,
    double longRunVariance,
    double volOfVol,
    double correlation,
    DoubleBinaryOperator leverage) {
  /** Mids that never move. */
  public static final PriceMotion STILL = lognormal(1, 0);

  public PriceMotion {
    if (!(spot > 0 && Double.isFinite(spot))) {
      throw new InvalidInputException("spot must be a finite number above 0, but is " + spot);
    }
    if (!(DoubleStream.of(variance, meanReversion, longRunVariance, volOfVol)
            .allMatch(term -> term >= 0 && Double.isFinite(term))
        && Math.abs(correlation) <= 1)) {
      throw new InvalidInputException(
          "a price motion's terms must be finite and 0 or more, and its correlation from -1 to 1");
    }
  }

  /** Black-Scholes. */
  public static PriceMotion lognormal(double spot, double volatility) {
    return new PriceMotion(spot, volatility * volatility, 0, 0, 0, 0, (years, price) -> 1);
  }

  public boolean still() {
    return variance == 0 && meanReversion * longRunVariance == 0;
  }
}
