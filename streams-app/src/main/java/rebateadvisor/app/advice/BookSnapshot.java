package rebateadvisor.app.advice;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Prices;
import rebateadvisor.solver.model.Regime;

/**
 * One book's markets and advice at one moment, for the dashboard: on {@code rebate.status} under
 * {@link #key}. Greeks are per lot, and rates in price points, per lot per second or per contract.
 *
 * @param eventTime of the newest event behind it
 * @param stale whether the feed is silent, so that advice is withdrawn
 * @param adviceCut whether some makers come without their advice, to keep the record small
 */
public record BookSnapshot(
    String book,
    String model,
    String eventTime,
    boolean stale,
    BigDecimal deltaLimit,
    @Nullable BigDecimal vegaLimit,
    List<OptionRow> options,
    List<Holder> makers,
    boolean adviceCut) {
  public static final StoredJson<BookSnapshot> FORMAT =
      StoredJson.of("snapshot", BookSnapshot.class);

  public static final String KEY_PREFIX = "advice|";

  /** One option's ambient market; it has prices only while they are usable. */
  public record OptionRow(
      String symbol,
      BigDecimal delta,
      Advice.Status status,
      @Nullable BigDecimal bid,
      @Nullable BigDecimal ask,
      @Nullable Integer spreadTicks,
      boolean closed) {}

  /**
   * One maker.
   *
   * @param profile null if she has the book's own limits and tables
   * @param node where she stands on the grid of her tables
   * @param hedge contracts to buy, or if negative to sell, by symbol
   * @param advice by symbol, for the options that have any
   */
  public record Holder(
      String maker,
      @Nullable String profile,
      BigDecimal delta,
      BigDecimal deltaLimit,
      @Nullable BigDecimal vega,
      @Nullable BigDecimal vegaLimit,
      int node,
      boolean overLimit,
      Map<String, BigDecimal> hedge,
      Map<String, Quotes> advice) {

    Holder withoutAdvice() {
      return new Holder(
          maker, profile, delta, deltaLimit, vega, vegaLimit, node, overLimit, hedge, Map.of());
    }
  }

  /** One maker's advice in one option. */
  public record Quotes(Quote bid, Quote ask, List<Advice.Flag> flags) {
    static Quotes of(Advice.Quotes quoting) {
      return new Quotes(
          Quote.of(quoting.bid()), Quote.of(quoting.ask()), List.copyOf(quoting.flags()));
    }
  }

  /** One side of it, as in {@link Advice.SideAdvice}. */
  public record Quote(
      Regime regime,
      @Nullable BigDecimal price,
      Regime unpaidRegime,
      Regime target,
      double improveRebate,
      double touchRebate,
      @Nullable Double lub,
      double improvePerContract,
      double touchPerContract,
      @Nullable Double share) {

    static Quote of(Advice.SideAdvice side) {
      return new Quote(
          side.regime(),
          side.priceNanos() == Event.NO_PRICE ? null : Prices.fromNanos(side.priceNanos()),
          side.unpaidRegime(),
          side.target(),
          side.rates().improve().perSecond(),
          side.rates().touch().perSecond(),
          Double.isNaN(side.rates().lub()) ? null : side.rates().lub(),
          side.rates().improve().perContract(),
          side.rates().touch().perContract(),
          side.share());
    }
  }

  /** Whether the venue has closed every option that it has quoted. */
  public boolean marketClosed() {
    return options.stream().anyMatch(OptionRow::closed)
        && options.stream()
            .allMatch(option -> option.closed || option.status == Advice.Status.NO_QUOTE);
  }

  public static String key(String book) {
    return KEY_PREFIX + book;
  }

  /** The same picture with the advice of this maker alone. */
  public BookSnapshot advisingOnly(String maker) {
    List<Holder> kept =
        makers.stream()
            .map(holder -> holder.maker.equals(maker) ? holder : holder.withoutAdvice())
            .toList();
    return new BookSnapshot(
        book, model, eventTime, stale, deltaLimit, vegaLimit, options, kept, adviceCut);
  }
}
