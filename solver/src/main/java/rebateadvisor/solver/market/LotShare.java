package rebateadvisor.solver.market;

import java.math.BigDecimal;
import java.util.Map;
import rebateadvisor.solver.model.Labelled;
import rebateadvisor.solver.model.Side;

/** How the one lot that the exchange pays for, on each side of each option, is shared by makers. */
public enum LotShare implements Labelled {
  /** In order of arrival at the best price. Orders that arrived together share by size. */
  TIME,
  /** In proportion to size at the best price. */
  SIZE,
  /** Not shared: every maker is paid for a whole lot, whatever the others quote. */
  EACH;

  /**
   * One maker's order.
   *
   * @param size contracts, above 0
   * @param sinceNanos when it took its place in the queue at this price
   */
  public record Order(long priceNanos, double size, long sinceNanos) {}

  /** Allots a lot among the makers' orders on one side, as a venue would an incoming order. */
  public Allotment allot(Side side, Map<String, Order> orderByMaker, BigDecimal lotContracts) {
    return new Allotment(this, side, orderByMaker, lotContracts);
  }
}
