package rebateadvisor.solver.pricing;

/**
 * An option with the rates taken out. Its value is undiscounted, and its delta is by the forward.
 *
 * @param sign 1 for a call, -1 for a put
 */
record ForwardOption(int sign, double forward, double strike, double years) {
  static final double NANOS_PER_YEAR = 365 * 86_400e9;

  double logMoneyness() {
    return StrictMath.log(forward / strike);
  }

  /** The price with no volatility. */
  double least() {
    return Math.max(sign * (forward - strike), 0);
  }

  /** The price with no end of volatility. */
  double most() {
    return sign > 0 ? forward : strike;
  }

  /**
   * This option's value by parity from the put's, with no rounding error left below the least
   * price.
   */
  OptionValue fromPut(double price, double delta, double vega) {
    return sign > 0
        ? new OptionValue(Math.max(price + forward - strike, least()), delta + 1, vega, null)
        : new OptionValue(Math.max(price, least()), delta, vega, null);
  }
}
