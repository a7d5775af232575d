package rebateadvisor.app.ledger;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonInclude;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.accrual.Stretch;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/**
 * What one maker's order on one side of one option would be paid for a fill. The feed, her quotes
 * and her fills are stamped by different clocks, so by the time of a fill her order may seem gone,
 * or first in a queue that the same incoming order has just cleared. The terms are therefore noted
 * at the first sign of that order: its trade, or any maker's fill. Stored as JSON, field by field.
 */
@JsonInclude(JsonInclude.Include.NON_DEFAULT)
@JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
final class FillOffers {
  /**
   * A venue prints one trade for each resting order that an incoming order meets, this close
   * together.
   */
  private static final long ONE_ORDER_NANOS = 1_000_000;

  /**
   * Her order, and what it is paid.
   *
   * @param contracts the most that are paid on; null if the lot is not shared
   * @param rate price points per contract
   */
  record Offer(
      long priceNanos,
      double size,
      @Nullable BigDecimal contracts,
      double rate,
      int spreadTicks,
      Stretch.@Nullable Withheld withheld) {
    private Offer less(BigDecimal filled) {
      return contracts == null ? this : atMost(contracts.subtract(filled));
    }

    /** A charge stands. */
    Offer asSelfTrade() {
      return rate > 0
          ? new Offer(priceNanos, size, contracts, rate, spreadTicks, Stretch.Withheld.SELF_TRADE)
          : this;
    }

    Offer atMost(BigDecimal most) {
      return contracts == null
          ? this
          : new Offer(
              priceNanos,
              size,
              contracts.min(most).max(BigDecimal.ZERO),
              rate,
              spreadTicks,
              withheld);
    }

    private Offer atRateOf(Offer other) {
      return new Offer(priceNanos, size, contracts, other.rate, other.spreadTicks, other.withheld);
    }

    private double worth() {
      return rate * (contracts == null ? size : contracts.doubleValue());
    }
  }

  /**
   * An offer that a fill took.
   *
   * @param orderNanos the first sign of the incoming order, which is the same for all whom it met
   * @param seemedGone whether her quotes had ended the order by then
   */
  record Taken(Offer offer, long orderNanos, boolean seemedGone) {}

  private @Nullable Offer present;

  /** As it was before the instant {@link #changedNanos}, which may bring several changes. */
  private @Nullable Offer previous;

  private long changedNanos;

  /** The last one that was moved, cut or pulled, other than by a fill. */
  private @Nullable Offer ended;

  private long endedNanos;

  /**
   * Her order before the market last changed its rate. The feed may show the change that a trade
   * makes before the trade.
   */
  private @Nullable Offer repriced;

  private long repricedNanos;

  /** Those that the latest incoming order may have met, the present one first. */
  private List<Offer> met = List.of();

  /** Its first sign, and its trade if that came later. */
  private long orderNanos;

  private long metNanos;
  private boolean firstMetStood;
  private boolean awaitsTrade;
  private long filledNanos;

  /** The contracts that the latest incoming order printed, less all makers' fills so far. */
  private double unmatched;

  /** {@code sameSchedule} says that any new rate comes of the market. */
  void stand(@Nullable Offer next, boolean sameSchedule, long toleranceNanos, long nowNanos) {
    if (next != null || present != null) {
      moveOn(nowNanos);
      if (!sameSchedule
          || next == null
          || present == null
          || next.priceNanos != present.priceNanos) {
        repriced = null;
      } else if (!next.atRateOf(present).equals(next)
          && !wasJustRepriced(toleranceNanos, nowNanos)) {
        repriced = present;
        repricedNanos = nowNanos;
      }
      present = next;
    }
  }

  /** Whether it has never had an offer, and so need not be stored. */
  boolean isUnused() {
    return changedNanos == 0;
  }

  /** Takes a trade, before the offer follows the events of the same instant. */
  void trade(Side side, Event.Trade trade, long toleranceNanos, long nowNanos) {
    if (awaitsTrade ? nowNanos - metNanos <= toleranceNanos : isSameOrder(metNanos, nowNanos)) {
      metNanos = awaitsTrade ? nowNanos : metNanos;
      awaitsTrade = false;
    } else {
      meet(side, trade.priceNanos(), toleranceNanos, nowNanos, false);
    }
    if (isSameOrder(metNanos, nowNanos)) {
      unmatched += trade.size();
    }
  }

  /** Takes any maker's fill on this side. */
  void match(Event.Fill fill) {
    if (!met.isEmpty()) {
      unmatched -= fill.size();
    }
  }

  /**
   * Whether a fill of hers at this price is the first sign of an incoming order. One order fills
   * hers only once, and fills no more than it printed.
   */
  boolean isNewOrder(long priceNanos, long toleranceNanos, long nowNanos) {
    return nowNanos - metNanos > toleranceNanos
        || (filledNanos >= orderNanos && !isSameOrder(filledNanos, nowNanos))
        || (!awaitsTrade && unmatched <= 0 && !isSameOrder(metNanos, nowNanos))
        || met.stream().noneMatch(offer -> offer.priceNanos == priceNanos);
  }

  /** Notes the offers that an order trading at this price has reached, if there are any. */
  void meet(
      Side side, long priceNanos, long toleranceNanos, long nowNanos, boolean beforeItsTrade) {
    if (isUnused()) {
      return;
    }
    moveOn(nowNanos);
    Offer standing =
        present != null && repriced != null && wasJustRepriced(toleranceNanos, nowNanos)
            ? present.atRateOf(repriced)
            : present;
    List<Offer> offers =
        Stream.of(standing, nowNanos - endedNanos <= toleranceNanos ? ended : null)
            .filter(Objects::nonNull)
            .toList();
    if (metNanos != nowNanos
        && offers.stream()
            .anyMatch(offer -> side.lotsPerFill() * (offer.priceNanos - priceNanos) >= 0)) {
      met = offers;
      firstMetStood = present != null;
      orderNanos = nowNanos;
      metNanos = nowNanos;
      awaitsTrade = beforeItsTrade;
      unmatched = 0;
    }
  }

  /** The offer that her fill took; null if it filled no order that could be paid. */
  @Nullable Taken take(Event.Fill fill, long toleranceNanos, long nowNanos) {
    Offer taken =
        met.stream()
            .filter(
                offer ->
                    offer.priceNanos == fill.priceNanos() && nowNanos - metNanos <= toleranceNanos)
            .max(Comparator.comparingDouble(Offer::worth))
            .orElse(null);
    if (taken == null) {
      return null;
    }
    boolean seemedGone = !firstMetStood || met.indexOf(taken) > 0;
    filledNanos = nowNanos;
    met = met.stream().map(offer -> offer.less(Decimals.shortest(fill.size()))).toList();
    return new Taken(taken, orderNanos, seemedGone);
  }

  private static boolean isSameOrder(long earlierNanos, long nowNanos) {
    return nowNanos - earlierNanos < ONE_ORDER_NANOS;
  }

  private boolean wasJustRepriced(long toleranceNanos, long nowNanos) {
    return repriced != null && nowNanos - repricedNanos <= toleranceNanos;
  }

  private void moveOn(long nowNanos) {
    if (changedNanos < nowNanos) {
      if (previous != null
          && filledNanos != changedNanos
          && (present == null
              || present.priceNanos != previous.priceNanos
              || present.size < previous.size)) {
        ended = previous;
        endedNanos = changedNanos;
      }
      previous = present;
      changedNanos = nowNanos;
    }
  }
}
