package rebateadvisor.app.ledger;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.surveillance.MinuteSigns;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/**
 * Holds a maker's word on one side of one option against the trades and fills there. Stored as
 * JSON, field by field.
 */
@JsonInclude(JsonInclude.Include.NON_DEFAULT)
@JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
final class SideConduct {
  RestingOrder order = new RestingOrder();
  MinuteSigns signs = new MinuteSigns();

  /**
   * Whether she is at the best, or else left it by her own act, and whether anything is asked of
   * her.
   */
  private boolean present;

  private boolean withdrawn;
  private boolean asked;
  private long lastTradeNanos;

  /** {@code requoted} says whether her own order has just changed. */
  void stand(@Nullable SideReading reading, boolean requoted) {
    boolean eligible = reading != null && reading.terms().eligible();
    boolean wasPresent = present;
    present = reading != null && reading.claimsBest();
    asked = reading != null && !reading.free();
    withdrawn = eligible && !present && (withdrawn || (wasPresent && requoted));
  }

  /** Says whether it filled her resting order, which a hedge or a trade with herself does not. */
  boolean fill(Event.Fill fill, boolean ownFirm, long quotedNanos, long nowNanos) {
    if (ownFirm) {
      signs.selfTrades.add(fill);
      return false;
    }
    long priceNanos = fill.priceNanos();
    if (priceNanos != quotedNanos
        && priceNanos != order.priceNanos
        && priceNanos != order.earlierPriceNanos) {
      return false;
    }
    signs.fills++;
    order.filledNanos = nowNanos;
    return true;
  }

  /**
   * Takes a trade, before her order follows the events of the same instant.
   *
   * @param quotedNanos her price after them
   * @param hitsThisSide whether the trade took an order on this side
   */
  void trade(Event.Trade trade, Side side, long quotedNanos, boolean hitsThisSide, long nowNanos) {
    boolean filled = nowNanos - order.filledNanos <= RestingOrder.ANSWER_NANOS;
    if (!filled
        && isThrough(trade, side, order.priceNanos)
        && isThrough(trade, side, quotedNanos)) {
      signs.through.add(trade);
    }
    boolean requoting = filled && order.filledNanos < nowNanos;
    if (hitsThisSide
        && asked
        && (present || withdrawn)
        && !requoting
        && nowNanos - lastTradeNanos >= RestingOrder.ANSWER_NANOS) {
      lastTradeNanos = nowNanos;
      signs.trades++;
      if (!filled && (withdrawn || quotedNanos == Event.NO_PRICE)) {
        signs.away.add(trade);
      }
    }
  }

  /** Counts time in which this reading held. */
  void hold(SideReading reading, long nanos) {
    if (!reading.free()) {
      signs.presentNanos += reading.claimsBest() ? nanos : 0;
      signs.withdrawnNanos += withdrawn ? nanos : 0;
    }
    if (reading.terms().earns()) {
      signs.paidNanos += nanos;
      signs.expectedFills += reading.fillsPerSecond() * (double) nanos / 1e9;
    }
    if (reading.place() == SideReading.Place.UNSEEN) {
      signs.unseenNanos += nanos;
    }
    if (reading.place() == SideReading.Place.BEHIND) {
      signs.behindNanos += nanos;
      if (reading.touchRate() < 0) {
        signs.behindChargedNanos += nanos;
        signs.chargesAvoided -= reading.touchRate() * (double) nanos / 1e9;
      }
    }
  }

  private static boolean isThrough(Event.Trade trade, Side side, long priceNanos) {
    return priceNanos != Event.NO_PRICE
        && side.lotsPerFill() * (priceNanos - trade.priceNanos()) > 0;
  }
}
