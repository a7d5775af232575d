package rebateadvisor.app.ledger;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonInclude;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.input.OpenOrder;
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
  private static final int MAX_UNDECIDED = 64;

  /**
   * What she quotes on the side now, in any size.
   *
   * @param toleranceNanos how far her stamps may be from the feed's
   */
  record Claim(Side side, long priceNanos, OpenOrder order, long toleranceNanos) {
    boolean isPassedBy(Event.Trade trade) {
      return priceNanos != Event.NO_PRICE
          && side.lotsPerFill() * (priceNanos - trade.priceNanos()) > 0;
    }
  }

  /** Where she was at a trade, as far as is known. */
  private enum Whereabouts {
    /** At the best, or traded through once fills had used up her size. */
    PRESENT,
    WITHDRAWN,
    /** Traded through, but she came or went within the tolerance, so it may be her clock. */
    JUST_MISSED,
    TRADED_THROUGH
  }

  /**
   * A trade that her events within the tolerance may yet explain.
   *
   * @param counts whether it is one of those by which her fading is judged
   * @param lots its size, up to 1
   */
  private record Undecided(Event.Trade trade, Whereabouts found, boolean counts, double lots) {}

  /**
   * What an order lost when it was pulled, which a fill that is stamped a little later gives back.
   */
  record Forfeit(long placedNanos, long pulledNanos, BigDecimal money) {}

  RestingOrder order = new RestingOrder();
  MinuteSigns signs = new MinuteSigns();

  /**
   * Whether she is at the best, or else left it by her own act, and whether anything is asked of
   * her.
   */
  private boolean present;

  private boolean withdrawn;
  private boolean asked;
  private boolean outOfReach;
  private long lastTradeNanos;
  private double lastTradeLots;
  private List<Undecided> undecided = new ArrayList<>();
  @Nullable Forfeit forfeit;

  /** {@code requoted} says whether her own order has just changed. */
  void stand(@Nullable SideReading reading, boolean requoted) {
    boolean eligible = reading != null && reading.terms().eligible();
    boolean wasPresent = present && !outOfReach;
    present = reading != null && reading.claimsBest();
    asked = reading != null && !reading.free();
    // A maker who leaves a lot that is not hers has not left a fill, even if the lot falls free
    // just after.
    outOfReach = reading != null && reading.outOfReach();
    withdrawn = eligible && !present && !outOfReach && (withdrawn || (wasPresent && requoted));
  }

  /** Says whether it filled her resting order, which a hedge or a trade with herself does not. */
  boolean fill(
      Event.Fill fill,
      double lotContracts,
      LedgerSettings settings,
      OpenOrder open,
      long nowNanos) {
    if (settings.isSelfTrade(fill)) {
      signs.selfTrades.add(fill);
      return false;
    }
    long priceNanos = fill.priceNanos();
    if (!open.wasAt(priceNanos)
        && priceNanos != order.priceNanos
        && priceNanos != order.earlierPriceNanos) {
      return false;
    }
    signs.addFill(
        Math.min(fill.size(), lotContracts),
        fill.counterparty() == null ? null : settings.firmOf(fill.counterparty()).name());
    order.filledNanos = nowNanos;
    return true;
  }

  /**
   * Takes a trade, before her order follows the events of the same instant.
   *
   * @param claim hers after them
   * @param hitsThisSide whether the trade took an order on this side
   */
  void trade(
      Event.Trade trade, double lotContracts, Claim claim, boolean hitsThisSide, long nowNanos) {
    long toleranceNanos = claim.toleranceNanos;
    decide(nowNanos, toleranceNanos);
    // One who leaves as a trade at her own price moves the market has dodged nothing.
    Whereabouts found =
        withdrawn || (claim.priceNanos == Event.NO_PRICE && trade.priceNanos() != order.priceNanos)
            ? Whereabouts.WITHDRAWN
            : Whereabouts.PRESENT;
    boolean through = claim.isPassedBy(trade) && !claim.order.wasUsedUp(nowNanos, toleranceNanos);
    if (through) {
      found =
          nowNanos - claim.order.sinceNanos() <= toleranceNanos
              ? Whereabouts.JUST_MISSED
              : Whereabouts.TRADED_THROUGH;
    }
    long sinceFillNanos = nowNanos - order.filledNanos;
    boolean requoting =
        !through && sinceFillNanos > toleranceNanos && sinceFillNanos <= OpenOrder.ANSWER_NANOS;
    double lots = Math.min(1, trade.size() / lotContracts);
    boolean counts =
        hitsThisSide
            && asked
            && (present || withdrawn)
            && !requoting
            && (nowNanos - lastTradeNanos >= OpenOrder.ANSWER_NANOS || lots > lastTradeLots);
    lastTradeLots = counts ? lots : lastTradeLots;
    lastTradeNanos = counts ? nowNanos : lastTradeNanos;
    if ((counts || found == Whereabouts.TRADED_THROUGH) && undecided.size() < MAX_UNDECIDED) {
      undecided.add(new Undecided(trade, found, counts, lots));
    }
  }

  boolean hasUndecidedTrades() {
    return !undecided.isEmpty();
  }

  /** Holds the trades within the tolerance against her claim, after a fill or a quote of hers. */
  void review(Claim claim, long nowNanos) {
    decide(nowNanos, claim.toleranceNanos);
    undecided.replaceAll(
        each -> {
          Whereabouts found = each.found;
          if (found != Whereabouts.WITHDRAWN
              && claim.order.wasUsedUp(each.trade.tsNanos(), claim.toleranceNanos)) {
            found = Whereabouts.PRESENT;
          } else if (found == Whereabouts.TRADED_THROUGH && !claim.isPassedBy(each.trade)) {
            found = Whereabouts.JUST_MISSED;
          }
          return new Undecided(each.trade, found, each.counts, each.lots);
        });
  }

  /** Counts in this minute the trades that nothing can explain any more. */
  void decide(long nowNanos, long toleranceNanos) {
    while (!undecided.isEmpty() && nowNanos - undecided.get(0).trade.tsNanos() > toleranceNanos) {
      Undecided each = undecided.remove(0);
      if (each.found == Whereabouts.TRADED_THROUGH) {
        signs.through.add(each.trade);
      }
      boolean filled = each.trade.tsNanos() - order.filledNanos <= OpenOrder.ANSWER_NANOS;
      signs.trades += each.counts ? 1 : 0;
      signs.tradeLots += each.counts ? each.lots : 0;
      if (each.counts
          && (each.found == Whereabouts.JUST_MISSED
              || (each.found == Whereabouts.WITHDRAWN && !filled))) {
        signs.away.add(each.trade);
        signs.awayLots += each.lots;
      }
    }
  }

  void startMinute() {
    // Their own minute is lost already, so they must not cost her the next one too.
    if (signs.through.count > 0) {
      undecided.clear();
    }
    signs = new MinuteSigns();
    forfeit = null;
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
}
