package rebateadvisor.precompute.text;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;

/**
 * Numbers as text that reads back exactly and, unlike Double.toString, is the same on every JDK.
 */
public final class Decimals {
  private static final int MAX_PLAIN_ZEROS = 9;

  private Decimals() {}

  /** The shortest decimal that rounds to this finite double. */
  public static BigDecimal shortest(double number) {
    return new BigDecimal(NumberOutput.toString(number, true)).stripTrailingZeros();
  }

  public static String format(double number) {
    return Double.isFinite(number) ? format(shortest(number)) : Double.toString(number);
  }

  /** Without trailing zeros, and with an exponent only where it saves many zeros. */
  public static String format(BigDecimal number) {
    BigDecimal exact = number.stripTrailingZeros();
    int zeros = Math.max(-exact.scale(), exact.scale() - exact.precision());
    return zeros > MAX_PLAIN_ZEROS ? exact.toString() : exact.toPlainString();
  }
}
