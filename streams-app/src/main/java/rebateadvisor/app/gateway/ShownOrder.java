package rebateadvisor.app.gateway;

import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.Side;

/**
 * An order, or one side of a quote, that rests in the venue's book.
 *
 * @param id an order's OrderID, or a quote's QuoteID
 * @param clientId an order's ClOrdID, or a quote's QuoteEntryID; empty if it has none
 * @param size the contracts that the market can see
 * @param mostShown the most of an order that it shows at a time; null if that is its size
 * @param untilNanos when it ends by itself, if it does
 */
public record ShownOrder(
    boolean quote,
    String id,
    String clientId,
    Side side,
    long priceNanos,
    double size,
    @Nullable Double mostShown,
    @Nullable Long untilNanos) {
  ShownOrder withSize(double newSize) {
    return new ShownOrder(quote, id, clientId, side, priceNanos, newSize, mostShown, untilNanos);
  }

  ShownOrder until(@Nullable Long newUntilNanos) {
    return new ShownOrder(quote, id, clientId, side, priceNanos, size, mostShown, newUntilNanos);
  }

  boolean hasEnded(long tsNanos) {
    return untilNanos != null && untilNanos <= tsNanos;
  }
}
