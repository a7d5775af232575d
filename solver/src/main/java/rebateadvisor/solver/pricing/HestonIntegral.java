package rebateadvisor.solver.pricing;

import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.complex.Complex;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.VarianceProcess;

/**
 * Heston's price as one Fourier integral along Im z = −½. With k = ln(F/K) and the characteristic
 * function exp(A + Bν),
 *
 * <pre>put = K − √(FK)/π ∫₀^∞ Re exp(iuk + A + Bν) / (u² + ¼) du.</pre>
 *
 * The Greeks are derivatives under the integral. A and B are in the form with exp(−dT), which stays
 * on one branch of the logarithm at long expiries, and are arranged so that nothing is divided by
 * ξ.
 */
final class HestonIntegral {
  private static final GaussIntegrator RULE =
      new GaussIntegratorFactory().legendreHighPrecision(16);

  /** How far the exponent may move across a panel, for the rule to be exact to rounding. */
  private static final double MAX_TURN = 8;

  private static final double NEGLIGIBLE_EXPONENT = -36;
  private static final int MAX_PANELS = 100_000;

  /** Below this, a series takes the place of a difference that would cancel. */
  private static final double SMALL = 0.01;

  private static final int SERIES_TERMS = 8;

  private record Exponent(Complex whole, Complex byVariance) {}

  private final ForwardOption option;
  private final double logMoneyness;
  private final double variance;
  private final VarianceProcess process;

  HestonIntegral(ForwardOption option, double variance, VarianceProcess process) {
    this.option = option;
    this.variance = variance;
    this.process = process;
    logMoneyness = option.logMoneyness();
  }

  OptionValue value() {
    double price = 0;
    double delta = 0;
    double vega = 0;
    double from = 0;
    double width = 0.25;
    Complex start = exponent(0).whole();
    for (int panel = 0; !(start.getReal() < NEGLIGIBLE_EXPONENT); panel++) {
      if (panel == MAX_PANELS) {
        throw new InvalidInputException(
            "the Heston integral does not converge: too little variance is left before expiry for"
                + " this strike and vol_of_vol");
      }
      // Panels start narrow, as the integrand has poles at ±i/2.
      width = Math.min(2 * width, Math.max(0.5, from / 2));
      Complex end = exponent(from + width).whole();
      if (end.subtract(start).abs() > MAX_TURN) {
        width /= 4;
        continue;
      }
      for (int point = 0; point < RULE.getNumberOfPoints(); point++) {
        double u = from + width * (1 + RULE.getPoint(point)) / 2;
        Exponent exponent = exponent(u);
        Complex term =
            exponent.whole().exp().multiply(RULE.getWeight(point) * width / 2 / (u * u + 0.25));
        price += term.getReal();
        delta += term.getReal() / 2 - u * term.getImaginary();
        vega += term.multiply(exponent.byVariance()).getReal();
      }
      from += width;
      start = end;
    }
    double scale = Math.sqrt(option.forward() * option.strike()) / Math.PI;
    return option.fromPut(
        option.strike() - scale * price, -scale * delta / option.forward(), -scale * vega);
  }

  private Exponent exponent(double u) {
    double xi = process.volOfVol();
    double skew = process.correlation() * xi;
    double square = u * u + 0.25;
    Complex beta = new Complex(process.meanReversion() - skew / 2, -skew * u);
    Complex d = beta.multiply(beta).add(xi * xi * square).sqrt();
    Complex sum = beta.add(d);
    // (β − d)/ξ², the value that B settles at.
    Complex root = new Complex(-square).divide(sum);
    Complex g = root.multiply(xi * xi).divide(sum);
    Complex settled = oneLessExp(d.multiply(-option.years()));
    Complex b = root.multiply(settled).divide(Complex.ONE.subtract(g).add(g.multiply(settled)));
    Complex y = root.multiply(settled).divide(d.multiply(2));
    Complex a =
        root.multiply(option.years())
            .subtract(y.multiply(2).multiply(log1pOverArgument(y.multiply(xi * xi))))
            .multiply(process.meanReversion() * process.longVariance());
    return new Exponent(a.add(b.multiply(variance)).add(new Complex(0, u * logMoneyness)), b);
  }

  private static Complex oneLessExp(Complex z) {
    if (z.abs() > SMALL) {
      return Complex.ONE.subtract(z.exp());
    }
    Complex series = Complex.ONE;
    for (int n = SERIES_TERMS; n > 1; n--) {
      series = series.multiply(z).divide(n).add(1);
    }
    return series.multiply(z).negate();
  }

  private static Complex log1pOverArgument(Complex z) {
    if (z.abs() > SMALL) {
      return z.add(1).log().divide(z);
    }
    Complex series = Complex.ZERO;
    for (int n = SERIES_TERMS; n > 0; n--) {
      series = series.multiply(z).negate().add(1.0 / n);
    }
    return series;
  }
}
