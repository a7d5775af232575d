package rebateadvisor.solver.pricing;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/**
 * An option's price and Greeks.
 *
 * @param delta ∂C/∂S
 * @param vega ∂C/∂ν, by variance
 * @param volatility the Black-Scholes volatility used; null under a stochastic variance
 */
public record OptionValue(double price, double delta, double vega, @Nullable Double volatility) {
  private static final int PLACES = 6;

  /** Delta as a model holds it. */
  public BigDecimal roundedDelta() {
    return rounded(delta);
  }

  /** Vega as a model holds it. */
  public BigDecimal roundedVega() {
    return rounded(vega);
  }

  /** From the double's exact value, as its shortest text differs between JDKs. */
  private static BigDecimal rounded(double greek) {
    return new BigDecimal(greek).setScale(PLACES, RoundingMode.HALF_EVEN).stripTrailingZeros();
  }
}
