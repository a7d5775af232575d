package rebateadvisor.solver.model;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a book's Greeks are computed from. Rates are continuous and yearly, and a year is 365 days.
 *
 * @param spot the underlying's price at {@code asOfNanos}; under {@link Kind#BLACK}, the future's
 * @param variance ν at that time; null only if every contract has its own volatility
 * @param process for Heston and LSV alone
 * @param leverage for LSV alone
 * @param contracts by canonical symbol; an option without one keeps the Greeks that it was given
 */
public record Pricing(
    Kind kind,
    double spot,
    long asOfNanos,
    double rate,
    double dividend,
    @Nullable Double variance,
    @Nullable VarianceProcess process,
    @Nullable Leverage leverage,
    Map<String, Contract> contracts) {
  /** The model of the underlying. */
  public enum Kind implements Labelled {
    BLACK_SCHOLES,
    BLACK,
    HESTON,
    LSV;

    public boolean hasStochasticVariance() {
      return this == HESTON || this == LSV;
    }
  }

  public Pricing {
    Rules.require(spot >= 1e-9 && spot <= 1e12, "spot", "be from 1e-9 to 1e12", spot);
    Rules.require(Math.abs(rate) <= 1, "rate", "be from -1 to 1 (5% is 0.05)", rate);
    Rules.require(Math.abs(dividend) <= 1, "dividend", "be from -1 to 1 (2% is 0.02)", dividend);
    Rules.require(
        kind != Kind.BLACK || dividend == 0,
        "dividend",
        "be 0 for an option on a future",
        dividend);
    if (variance != null) {
      checkVariance("variance", variance);
    }
    Rules.require(
        (process != null) == kind.hasStochasticVariance(),
        "the variance process",
        "be given for heston and lsv, and for no other model",
        String.valueOf(process));
    Rules.require(
        (leverage != null) == (kind == Kind.LSV),
        "leverage",
        "be given for lsv, and for no other model",
        leverage == null ? "missing" : "given");
    contracts = Collections.unmodifiableMap(new TreeMap<>(contracts));
    Rules.between("the number of options with contract terms", contracts.size(), 1, 10_000);
    for (Map.Entry<String, Contract> entry : contracts.entrySet()) {
      if (entry.getValue().hasOwnVolatility()) {
        Rules.require(
            !kind.hasStochasticVariance(),
            "volatility or price of " + entry.getKey(),
            "be left out under " + kind.label(),
            "given");
      } else {
        Rules.require(
            variance != null,
            "volatility or variance",
            "be given, as " + entry.getKey() + " has none of its own",
            "missing");
      }
    }
  }

  static void checkVariance(String key, double variance) {
    Rules.require(
        variance >= 1e-8 && variance <= 100,
        key,
        "be from 1e-8 to 100 (a volatility of 22% is 0.0484)",
        variance);
  }

  /**
   * The same model in another market. No quoted price may be carried over to it: it would imply
   * another volatility.
   */
  public Pricing moved(
      double newSpot,
      long atNanos,
      @Nullable Double newVariance,
      Map<String, Contract> newContracts) {
    return new Pricing(
        kind, newSpot, atNanos, rate, dividend, newVariance, process, leverage, newContracts);
  }
}
