package rebateadvisor.solver.model;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One option of a book.
 *
 * @param delta ∂C/∂S, negative for a put
 * @param vega ∂C/∂ν, by variance; it counts only when the maker has a vega limit
 * @param tick the solver's δ for this option; null takes the book's, which must then be uniform
 * @param bidTarget the regime that the exchange wants on the bid (Eq. 34)
 * @param topSpreadTicks the mean width of the spreads that count as the top level; null takes them
 *     to be just that wide
 * @param unpaidSpreads the spreads, in ticks, at which nothing is asked or paid
 */
public record Option(
    String symbol,
    BigDecimal delta,
    @Nullable BigDecimal vega,
    @Nullable BigDecimal tick,
    Regime bidTarget,
    Regime askTarget,
    ListingTerms listing,
    @Nullable Double topSpreadTicks,
    List<Integer> unpaidSpreads) {
  private static final double MAX_GREEK = 1e9;

  public Option {
    Rules.name("symbol", symbol);
    Rules.require(Math.abs(delta.doubleValue()) <= MAX_GREEK, "delta", "be within ±1e9", delta);
    unpaidSpreads = unpaidSpreads.stream().distinct().sorted().toList();
    delta = delta.stripTrailingZeros();
    if (vega != null) {
      Rules.require(Math.abs(vega.doubleValue()) <= MAX_GREEK, "vega", "be within ±1e9", vega);
      vega = vega.stripTrailingZeros();
    }
    if (tick != null) {
      Rules.require(Prices.toNanos(tick) > 0, "tick", "be above 0", tick);
      tick = tick.stripTrailingZeros();
    }
    for (Regime target : List.of(bidTarget, askTarget)) {
      Rules.require(target != Regime.STAND_ASIDE, "target", "be improve or touch", target.label());
    }
  }

  public Option(
      String symbol,
      BigDecimal delta,
      @Nullable BigDecimal vega,
      @Nullable BigDecimal tick,
      Regime bidTarget,
      Regime askTarget,
      ListingTerms listing) {
    this(symbol, delta, vega, tick, bidTarget, askTarget, listing, null, List.of());
  }

  public Option(
      String symbol,
      BigDecimal delta,
      @Nullable BigDecimal vega,
      @Nullable BigDecimal tick,
      Regime bidTarget,
      Regime askTarget) {
    this(symbol, delta, vega, tick, bidTarget, askTarget, ListingTerms.NONE);
  }

  /** An option that the exchange wants improved on both sides. */
  public static Option of(String symbol, BigDecimal delta) {
    return new Option(symbol, delta, null, null, Regime.IMPROVE, Regime.IMPROVE);
  }

  public Regime target(Side side) {
    return side == Side.BID ? bidTarget : askTarget;
  }

  public Option withGreeks(BigDecimal newDelta, BigDecimal newVega) {
    return new Option(
        symbol,
        newDelta,
        newVega,
        tick,
        bidTarget,
        askTarget,
        listing,
        topSpreadTicks,
        unpaidSpreads);
  }

  public Option withTick(BigDecimal newTick) {
    return new Option(
        symbol, delta, vega, newTick, bidTarget, askTarget, listing, topSpreadTicks, unpaidSpreads);
  }

  public Option withListing(ListingTerms terms) {
    return new Option(
        symbol, delta, vega, tick, bidTarget, askTarget, terms, topSpreadTicks, unpaidSpreads);
  }

  public Option withTopSpreadTicks(@Nullable Double ticks) {
    return new Option(
        symbol, delta, vega, tick, bidTarget, askTarget, listing, ticks, unpaidSpreads);
  }

  /** Null lets the design set its rates again. */
  public Option withHeld(@Nullable HeldRates held) {
    return withListing(
        new ListingTerms(
            listing.listedNanos(), listing.expiresNanos(), listing.borrowedRates(), held));
  }

  public Option withUnpaidSpreads(List<Integer> ticks) {
    return new Option(
        symbol, delta, vega, tick, bidTarget, askTarget, listing, topSpreadTicks, ticks);
  }
}
