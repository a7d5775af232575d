package rebateadvisor.solver.model;

import org.jspecify.annotations.Nullable;

/**
 * A European option's terms.
 *
 * @param volatility its own Black-Scholes volatility, a year; null takes the book's
 * @param price its quoted price at the book's spot and time, which implies its volatility
 */
public record Contract(
    Type type,
    double strike,
    long expiryNanos,
    @Nullable Double volatility,
    @Nullable Double price) {
  /** The highest volatility taken, so that a percentage is not mistaken for a fraction. */
  public static final double MAX_VOLATILITY = 10;

  /** The right that the option gives. */
  public enum Type implements Labelled {
    CALL,
    PUT
  }

  public Contract {
    Rules.positive("strike", strike);
    if (volatility != null) {
      Rules.require(
          volatility > 0 && volatility <= MAX_VOLATILITY,
          "volatility",
          "be above 0 and at most 10 (22% is 0.22)",
          volatility);
      Rules.require(
          price == null, "price", "be left out when volatility is given", String.valueOf(price));
    }
    if (price != null) {
      Rules.positive("price", price);
    }
  }

  public boolean hasOwnVolatility() {
    return volatility != null || price != null;
  }

  public Contract withVolatility(double newVolatility) {
    return new Contract(type, strike, expiryNanos, newVolatility, null);
  }
}
