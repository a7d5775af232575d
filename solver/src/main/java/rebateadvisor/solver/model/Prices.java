package rebateadvisor.solver.model;

import java.math.BigDecimal;

/** Prices are exact whole numbers of nanos, 10⁻⁹ of a price point. */
public final class Prices {
  private static final int DECIMALS = 9;

  private Prices() {}

  /** Refuses a price with more than nine decimals or nine whole digits. */
  public static long toNanos(BigDecimal price) {
    if (price.signum() == 0) {
      return 0;
    }
    BigDecimal exact = price.stripTrailingZeros();
    Rules.require(
        exact.scale() <= DECIMALS && (long) exact.precision() - exact.scale() <= DECIMALS,
        "a price",
        "have at most 9 digits on either side of the point",
        price);
    return exact.movePointRight(DECIMALS).longValueExact();
  }

  /** The price with no trailing zeros after the point. */
  public static BigDecimal fromNanos(long nanos) {
    BigDecimal price = BigDecimal.valueOf(nanos, DECIMALS).stripTrailingZeros();
    return price.scale() < 0 ? price.setScale(0) : price;
  }
}
