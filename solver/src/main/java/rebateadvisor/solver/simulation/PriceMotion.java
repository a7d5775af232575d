package rebateadvisor.solver.simulation;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Comparator;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import rebateadvisor.solver.model.Contract;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Leverage;
import rebateadvisor.solver.model.Pricing;
import rebateadvisor.solver.model.Rules;
import rebateadvisor.solver.model.VarianceProcess;
import rebateadvisor.solver.pricing.Pricer;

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
  static final double SECONDS_PER_YEAR = 365 * 86_400.0;

  /** Mids that never move. */
  public static final PriceMotion STILL = lognormal(1, 0);

  public PriceMotion {
    Rules.positive("spot", spot);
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

  /**
   * The motion that a book was priced under, without the drift of rates and dividends, which an
   * option's price already holds. If the book has no variance, that of the contract nearest the
   * money stands in.
   */
  public static PriceMotion of(Pricing pricing) {
    Double variance = pricing.variance();
    if (variance == null) {
      Contract nearest =
          Collections.min(
              pricing.contracts().values(),
              Comparator.comparingDouble(contract -> Math.abs(contract.strike() - pricing.spot())));
      return lognormal(pricing.spot(), requireNonNull(Pricer.value(pricing, nearest).volatility()));
    }
    VarianceProcess process = pricing.process();
    if (process == null) {
      return lognormal(pricing.spot(), Math.sqrt(variance));
    }
    Leverage grid = pricing.leverage();
    return new PriceMotion(
        pricing.spot(),
        variance,
        process.meanReversion(),
        process.longVariance(),
        process.volOfVol(),
        process.correlation(),
        (years, spot) ->
            grid == null
                ? 1
                : grid.at(pricing.asOfNanos() + (long) (years * SECONDS_PER_YEAR * 1e9))
                    .applyAsDouble(spot));
  }

  /** The spot's, at the start. */
  public double volatility() {
    return Math.sqrt(variance) * leverage.applyAsDouble(0, spot);
  }

  public boolean still() {
    return variance == 0 && meanReversion * longRunVariance == 0;
  }
}
