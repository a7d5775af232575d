package rebateadvisor.solver.pricing;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.internal.work.Interrupts;
import rebateadvisor.solver.model.Contract;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Pricing;

/**
 * Prices European calls and puts. The same input gives the same bits on every machine and JDK, as
 * all the arithmetic is {@link StrictMath} or Commons Math's, which is plain Java.
 */
public final class Pricer {
  private Pricer() {}

  /**
   * One contract's value at the pricing's own spot and time.
   *
   * @throws InvalidInputException if it has expired, no volatility gives its quoted price, or the
   *     numerics do not converge
   */
  public static OptionValue value(Pricing pricing, Contract contract) {
    if (contract.expiryNanos() <= pricing.asOfNanos()) {
      throw new InvalidInputException(
          "expiry must be after the time of pricing, %s, but is %s"
              .formatted(
                  Instant.EPOCH.plusNanos(pricing.asOfNanos()),
                  Instant.EPOCH.plusNanos(contract.expiryNanos())));
    }
    double years = (contract.expiryNanos() - pricing.asOfNanos()) / ForwardOption.NANOS_PER_YEAR;
    double discount = StrictMath.exp(-pricing.rate() * years);
    double growth =
        pricing.kind() == Pricing.Kind.BLACK
            ? 1
            : StrictMath.exp((pricing.rate() - pricing.dividend()) * years);
    int sign = contract.type() == Contract.Type.CALL ? 1 : -1;
    ForwardOption option =
        new ForwardOption(sign, pricing.spot() * growth, contract.strike(), years);
    OptionValue value =
        switch (pricing.kind()) {
          case BLACK_SCHOLES, BLACK ->
              BlackFormula.value(option, volatility(pricing, contract, option, discount));
          case HESTON ->
              new HestonIntegral(
                      option,
                      Objects.requireNonNull(pricing.variance()),
                      Objects.requireNonNull(pricing.process()))
                  .value();
          case LSV -> new LsvGrid(option, pricing).value();
        };
    if (!Double.isFinite(value.price() + value.delta() + value.vega())) {
      throw new InvalidInputException("the price and Greeks must be finite, but are " + value);
    }
    return new OptionValue(
        discount * value.price(),
        discount * growth * value.delta(),
        discount * value.vega(),
        value.volatility());
  }

  /**
   * Every contract that has yet to expire, in another market. One with a volatility of its own,
   * given or implied by its quoted price, keeps it.
   *
   * @param variance null keeps the pricing's
   */
  public static Valuation revalue(
      Pricing pricing, double spot, @Nullable Double variance, long atNanos) {
    Pricing moved =
        pricing.moved(
            spot, atNanos, variance == null ? pricing.variance() : variance, pricing.contracts());
    Map<String, OptionValue> values = new TreeMap<>();
    for (Map.Entry<String, Contract> entry : pricing.contracts().entrySet()) {
      Interrupts.check();
      try {
        if (entry.getValue().expiryNanos() > atNanos) {
          values.put(entry.getKey(), value(moved, withoutQuote(pricing, entry.getValue())));
        }
      } catch (InvalidInputException e) {
        throw new InvalidInputException(entry.getKey() + ": " + e.getMessage(), e);
      }
    }
    return new Valuation(spot, moved.variance(), atNanos, values);
  }

  private static Contract withoutQuote(Pricing pricing, Contract contract) {
    return contract.price() == null
        ? contract
        : contract.withVolatility(Objects.requireNonNull(value(pricing, contract).volatility()));
  }

  private static double volatility(
      Pricing pricing, Contract contract, ForwardOption option, double discount) {
    Double price = contract.price();
    if (price == null) {
      Double own = contract.volatility();
      return own != null ? own : Math.sqrt(Objects.requireNonNull(pricing.variance()));
    }
    double undiscounted = price / discount;
    if (undiscounted <= option.least() || undiscounted >= option.most()) {
      throw new InvalidInputException(
          "price must be above %s and below %s, or there is an arbitrage, but is %s"
              .formatted(
                  brief(discount * option.least()), brief(discount * option.most()), brief(price)));
    }
    if (undiscounted <= BlackFormula.value(option, BlackFormula.MIN_VOLATILITY).price()
        || undiscounted >= BlackFormula.value(option, Contract.MAX_VOLATILITY).price()) {
      throw new InvalidInputException(
          "price must imply a volatility from 0.000001 to 10, but is " + brief(price));
    }
    return BlackFormula.impliedVolatility(option, undiscounted);
  }

  private static String brief(double price) {
    return new BigDecimal(price).round(new MathContext(8)).stripTrailingZeros().toPlainString();
  }
}
