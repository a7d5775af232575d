package rebateadvisor.solver.pricing;

import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.special.Erf;
import rebateadvisor.solver.model.Contract;

/** Black's formula, and its inverse. */
final class BlackFormula {
  static final double MIN_VOLATILITY = 1e-6;
  private static final int MAX_EVALUATIONS = 1000;

  private BlackFormula() {}

  static OptionValue value(ForwardOption option, double volatility) {
    double deviation = volatility * Math.sqrt(option.years());
    double d1 = option.logMoneyness() / deviation + deviation / 2;
    int sign = option.sign();
    double delta = sign * normal(sign * d1);
    double price =
        option.forward() * delta - sign * option.strike() * normal(sign * (d1 - deviation));
    double density = StrictMath.exp(-d1 * d1 / 2) / Math.sqrt(2 * Math.PI);
    double vega = option.forward() * density * option.years() / (2 * deviation);
    return new OptionValue(Math.max(price, option.least()), delta, vega, volatility);
  }

  /** The price must lie between those at the least and the highest volatility. */
  static double impliedVolatility(ForwardOption option, double price) {
    return new BrentSolver(1e-14, 1e-13, 0)
        .solve(
            MAX_EVALUATIONS,
            volatility -> value(option, volatility).price() - price,
            MIN_VOLATILITY,
            Contract.MAX_VOLATILITY);
  }

  private static double normal(double x) {
    return Erf.erfc(-x / Math.sqrt(2)) / 2;
  }
}
