package rebateadvisor.app.gateway;

import rebateadvisor.solver.model.Side;

/**
 * An order, or one side of a quote, that rests in the venue's book.
 *
 * @param id an order's OrderID, or a quote's QuoteID
 * @param clientId an order's ClOrdID, or a quote's QuoteEntryID; empty if it has none
 * @param size the contracts that the market can see
 */
public record ShownOrder(
    boolean quote, String id, String clientId, Side side, long priceNanos, double size) {
  ShownOrder withSize(double newSize) {
    return new ShownOrder(quote, id, clientId, side, priceNanos, newSize);
  }
}
