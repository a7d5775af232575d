package rebateadvisor.app.advice;

import java.math.BigDecimal;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.market.QuoteCondition;
import rebateadvisor.solver.model.Labelled;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;

/**
 * What one maker should do in one option. It has no time, so that equal advice is equal.
 *
 * @param symbol as the model spells it
 * @param profile her risk profile, if she has one
 * @param quoting null unless the status is {@link Status#OK}
 */
public record Advice(
    String book,
    String maker,
    String symbol,
    String model,
    @Nullable String profile,
    Status status,
    BigDecimal portfolioDelta,
    @Nullable BigDecimal portfolioVega,
    @Nullable Quotes quoting) {

  /** {@link #OK}, or why there is no advice. */
  public enum Status implements Labelled {
    OK,
    NO_QUOTE,
    ONE_SIDED,
    LOCKED,
    CROSSED,
    HALTED,
    STALE,
    EXPIRED,
    RETIRED;

    static Status of(QuoteCondition condition) {
      return valueOf(condition.name());
    }
  }

  /** Something that the reader of the advice should know. */
  public enum Flag implements Labelled {
    /** The tables come from the averaged method. */
    APPROXIMATE,
    /** Another option has no usable quote, so its spread is assumed. */
    ASSUMED_SPREAD,
    /** The option is newly listed, and its rates are those of its neighbours. */
    BORROWED_RATES,
    /** Both sides improve a two-tick spread. */
    LOCKS_OWN_QUOTE,
    /** Her best response is not what the exchange wants. */
    OFF_TARGET,
    /** Her delta is outside the band in which the target holds. */
    OUTSIDE_BAND,
    /** She is beyond a limit, and is advised as if at it. */
    OVER_LIMIT,
    /** The spread is above the model's top level, and counts as that. */
    WIDE_SPREAD
  }

  /**
   * The advice proper.
   *
   * @param spreadTicks the row of the tables, so at most the model's top level
   * @param hedgeContracts by symbol, leaving out zeros
   */
  public record Quotes(
      int spreadTicks,
      SideAdvice bid,
      SideAdvice ask,
      Map<String, BigDecimal> hedgeContracts,
      Set<Flag> flags) {
    public SideAdvice side(Side side) {
      return side == Side.BID ? bid : ask;
    }
  }

  /**
   * One side. Rates are price points per lot per second.
   *
   * @param priceNanos {@link Event#NO_PRICE} when she stands aside
   * @param lub NaN, like {@code mfr}, where she has no choice of regime
   * @param ratesJson the four rates as a record spells them. That is slow, and they outlast many
   *     prices
   */
  public record SideAdvice(
      Regime regime,
      long priceNanos,
      Regime unpaidRegime,
      Regime target,
      double improveRebate,
      double touchRebate,
      double lub,
      double mfr,
      String ratesJson) {

    public SideAdvice(
        Regime regime,
        long priceNanos,
        Regime unpaidRegime,
        Regime target,
        double improveRebate,
        double touchRebate,
        double lub,
        double mfr) {
      this(
          regime,
          priceNanos,
          unpaidRegime,
          target,
          improveRebate,
          touchRebate,
          lub,
          mfr,
          AdviceJson.rates(improveRebate, touchRebate, lub, mfr));
    }

    SideAdvice at(long otherPriceNanos) {
      return new SideAdvice(
          regime,
          otherPriceNanos,
          unpaidRegime,
          target,
          improveRebate,
          touchRebate,
          lub,
          mfr,
          ratesJson);
    }
  }

  /** For the same maker, option and position. */
  Advice with(Status newStatus, @Nullable Quotes newQuoting) {
    return new Advice(
        book, maker, symbol, model, profile, newStatus, portfolioDelta, portfolioVega, newQuoting);
  }

  /** The record key. A symbol holds no bar, so the last bar is the separator. */
  public String key() {
    return maker + "|" + symbol;
  }
}
