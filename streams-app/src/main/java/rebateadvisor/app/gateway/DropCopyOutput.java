package rebateadvisor.app.gateway;

import rebateadvisor.solver.market.Event;

/** Hears what a drop copy says, and each change in what must be remembered of it. */
public interface DropCopyOutput {
  void event(Event.OfMaker event);

  /** An empty list of orders need not be kept. */
  void store(MakerOrders orders);

  /** It takes the place of the report {@link SeenReports#CAPACITY} before it. */
  void store(SeenReport report);
}
