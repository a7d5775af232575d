package rebateadvisor.solver.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Other target rates for some of the book.
 *
 * @param symbol null for every option
 * @param side null for both
 * @param targetRates price points per second, at 1..m ticks
 */
public record RateOverride(
    @Nullable String symbol, @Nullable Side side, DeltaRange delta, List<Double> targetRates) {
  public RateOverride {
    targetRates = List.copyOf(targetRates);
    for (double rate : targetRates) {
      Rules.require(Double.isFinite(rate), "target_rate", "be finite", rate);
    }
  }

  public boolean covers(Option option) {
    return symbol == null || Symbols.canonical(symbol).equals(Symbols.canonical(option.symbol()));
  }

  /** Refuses a symbol that is none of these options, and so would silently change nothing. */
  public RateOverride requireAmong(List<Option> options) {
    Rules.require(
        options.stream().anyMatch(this::covers),
        "symbol",
        "be one of the book's options",
        "\"" + symbol + "\"");
    return this;
  }
}
