package rebateadvisor.app.gateway;

import java.util.List;
import java.util.stream.LongStream;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/**
 * All that one maker has resting in one option.
 *
 * @param stampNanos the least time that her next quote there may carry, so that they stay in order
 */
public record MakerOrders(String maker, String symbol, long stampNanos, List<ShownOrder> orders) {
  public static final StoredJson<MakerOrders> FORMAT =
      StoredJson.of("fix orders", MakerOrders.class);

  public MakerOrders {
    orders = List.copyOf(orders);
  }

  MakerOrders with(long newStampNanos, List<ShownOrder> newOrders) {
    return new MakerOrders(maker, symbol, newStampNanos, newOrders);
  }

  /** Her best price on each side, with all of her size at it. */
  Event.MakerQuote best(long tsNanos) {
    long bid = prices(Side.BID).max().orElse(Event.NO_PRICE);
    long ask = prices(Side.ASK).min().orElse(Event.NO_PRICE);
    return new Event.MakerQuote(
        tsNanos, maker, symbol, bid, sizeAt(Side.BID, bid), ask, sizeAt(Side.ASK, ask));
  }

  private LongStream prices(Side side) {
    return orders.stream().filter(order -> order.side() == side).mapToLong(ShownOrder::priceNanos);
  }

  private double sizeAt(Side side, long priceNanos) {
    return orders.stream()
        .filter(order -> order.side() == side && order.priceNanos() == priceNanos)
        .mapToDouble(ShownOrder::size)
        .sum();
  }
}
