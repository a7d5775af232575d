package rebateadvisor.solver.market;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import rebateadvisor.solver.model.Side;

/** Who holds the lot on one side of one option, from {@link LotShare#allot}. Immutable. */
public final class Allotment {
  /** Parts are rounded down, so that they never add up to more than the lot. */
  private static final int DECIMALS = 12;

  private final LotShare rule;
  private final Side side;
  private final BigDecimal lot;
  private final Map<String, LotShare.Order> atBest = new HashMap<>();
  private final Map<String, BigDecimal> contractsByMaker = new HashMap<>();
  private long bestNanos = Event.NO_PRICE;
  private BigDecimal sizeAtBest = BigDecimal.ZERO;

  Allotment(LotShare rule, Side side, Map<String, LotShare.Order> orderByMaker, BigDecimal lot) {
    this.rule = rule;
    this.side = side;
    this.lot = lot;
    for (LotShare.Order order : orderByMaker.values()) {
      bestNanos = beatsBest(order.priceNanos()) ? order.priceNanos() : bestNanos;
    }
    NavigableMap<Long, Map<String, BigDecimal>> sizesByArrival = new TreeMap<>();
    orderByMaker.forEach(
        (maker, order) -> {
          if (order.priceNanos() == bestNanos) {
            atBest.put(maker, order);
            sizesByArrival
                .computeIfAbsent(
                    rule == LotShare.TIME ? order.sinceNanos() : 0, unused -> new HashMap<>())
                .put(maker, BigDecimal.valueOf(order.size()));
          }
        });
    for (Map<String, BigDecimal> together : sizesByArrival.values()) {
      BigDecimal left = left();
      BigDecimal total = together.values().stream().reduce(BigDecimal.ZERO, BigDecimal::add);
      together.forEach((maker, size) -> contractsByMaker.put(maker, part(left, size, total)));
      sizeAtBest = sizeAtBest.add(total);
    }
  }

  /** The makers' best price; {@link Event#NO_PRICE} if they have no order. */
  public long bestNanos() {
    return bestNanos;
  }

  /** The contracts on which this maker's order is paid. */
  public BigDecimal contracts(String maker) {
    return rule == LotShare.EACH ? lot : contractsByMaker.getOrDefault(maker, BigDecimal.ZERO);
  }

  /**
   * The part of the lot, from 0 to 1, that she holds at this price or a better one, or else would
   * get by showing a lot there now.
   */
  public double share(String maker, long priceNanos) {
    return contractsAt(maker, priceNanos).doubleValue() / lot.doubleValue();
  }

  /** As {@link #share}, but as a part of her own order, of which no more than a lot counts. */
  public double partOfOrder(String maker, long priceNanos) {
    LotShare.Order own = rule == LotShare.EACH || beatsBest(priceNanos) ? null : atBest.get(maker);
    return contractsAt(maker, priceNanos).doubleValue()
        / Math.min(lot.doubleValue(), own == null ? Double.MAX_VALUE : own.size());
  }

  private BigDecimal contractsAt(String maker, long priceNanos) {
    if (rule == LotShare.EACH || beatsBest(priceNanos)) {
      return lot;
    }
    if (atBest.containsKey(maker) || priceNanos != bestNanos) {
      return contracts(maker);
    }
    return rule == LotShare.TIME ? left() : part(lot, lot, sizeAtBest.add(lot));
  }

  private BigDecimal left() {
    return lot.subtract(sizeAtBest).max(BigDecimal.ZERO);
  }

  private boolean beatsBest(long priceNanos) {
    return bestNanos == Event.NO_PRICE || side.lotsPerFill() * (priceNanos - bestNanos) > 0;
  }

  private static BigDecimal part(BigDecimal contracts, BigDecimal size, BigDecimal total) {
    return (total.compareTo(contracts) <= 0
            ? size
            : contracts.multiply(size).divide(total, DECIMALS, RoundingMode.DOWN))
        .stripTrailingZeros();
  }
}
