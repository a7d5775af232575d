package rebateadvisor.app.advice;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.input.OptionMarket;
import rebateadvisor.solver.market.QuoteCondition;
import rebateadvisor.solver.model.Labelled;
import rebateadvisor.solver.model.Rebate;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.TickLadder;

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
    /**
     * On some side, her part of the lot is too small to pay for the quote that the schedule asks.
     */
    LOT_TAKEN,
    /** Her best response is not what the exchange wants. */
    OFF_TARGET,
    /** Her delta is outside the band in which the target holds. */
    OUTSIDE_BAND,
    /** She is beyond a limit, and is advised as if at it. */
    OVER_LIMIT,
    /** The market is wider than {@code pay.max_width}, so nothing is paid. */
    TOO_WIDE,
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
   * One side.
   *
   * @param priceNanos {@link Event#NO_PRICE} when she stands aside
   * @param share the part of the lot that she holds, or would get by quoting now, at the price that
   *     the schedule pays for
   */
  public record SideAdvice(
      Regime regime,
      long priceNanos,
      Regime unpaidRegime,
      Regime target,
      Rates rates,
      double share) {
    SideAdvice at(OptionMarket market, TickLadder ladder, Side side) {
      return new SideAdvice(
          regime, market.priceNanos(ladder, side, regime), unpaidRegime, target, rates, share);
    }
  }

  /**
   * What one side pays, in price points.
   *
   * @param lub NaN, like {@code mfr}, where she has no choice of regime
   * @param json the rates as a record spells them. That is slow, and they outlast many prices
   */
  public record Rates(Rebate improve, Rebate touch, double lub, double mfr, String json) {
    public Rates(Rebate improve, Rebate touch, double lub, double mfr) {
      this(improve, touch, lub, mfr, AdviceJson.rates(improve, touch, lub, mfr));
    }
  }

  /** For the same maker, option and position. */
  Advice with(Status newStatus, @Nullable Quotes newQuoting) {
    return new Advice(
        book, maker, symbol, model, profile, newStatus, portfolioDelta, portfolioVega, newQuoting);
  }

  /** Advice given at the same spread, at this market's prices. The tables know only spreads. */
  Advice at(OptionMarket market, TickLadder ladder) {
    Quotes told = requireNonNull(quoting);
    return with(
        status,
        new Quotes(
            told.spreadTicks,
            told.bid.at(market, ladder, Side.BID),
            told.ask.at(market, ladder, Side.ASK),
            told.hedgeContracts,
            told.flags));
  }

  /** The record key. A symbol holds no bar, so the last bar is the separator. */
  public String key() {
    return maker + "|" + symbol;
  }
}
