package rebateadvisor.precompute.marketdata.rows;

import rebateadvisor.solver.market.Event;

/** What two reports of one trade have in common, whatever their times. */
public record TradeTerms(String symbol, long priceNanos, double size) {
  public static TradeTerms of(Event.Trade trade) {
    return new TradeTerms(trade.symbol(), trade.priceNanos(), trade.size());
  }
}
