package rebateadvisor.app.input;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.solver.market.Allotment;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.LotShare;
import rebateadvisor.solver.market.Standing;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Rebate;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.TickLadder;
import rebateadvisor.solver.scheme.SharedLot;

/**
 * All the makers' orders in one option at one moment, as a venue would hold them: who has the lot
 * on each side, and how wide the market is with them in it. Advice and the ledger both go by it.
 */
public final class OptionLots {
  private record Resting(Event.MakerQuote own, Side side, long sinceNanos) {
    long priceNanos() {
      return own.priceNanos(side);
    }
  }

  private final LedgerSettings settings;
  private final Model model;
  private final Event.Quote ambient;
  private final List<Resting> resting = new ArrayList<>();
  private final Set<List<Object>> lockedOut = new HashSet<>();
  private final List<Allotment> allotments;

  /**
   * @param ambient a usable quote
   * @param believed whether this side of a quote is taken to be in the market
   */
  public OptionLots(
      BookState state,
      LedgerSettings settings,
      Model model,
      Event.Quote ambient,
      BiPredicate<Event.MakerQuote, Side> believed) {
    this.settings = settings;
    this.model = model;
    this.ambient = ambient;
    List<Resting> orders = new ArrayList<>();
    for (String maker : state.knownMakers()) {
      Event.MakerQuote own = state.makerQuote(maker, ambient.symbol());
      for (Side side : Side.values()) {
        // An order under min_size earns nothing, but it would still bear the fill.
        if (own != null
            && Standing.of(own, side, ambient, 0) != Standing.ABSENT
            && believed.test(own, side)) {
          orders.add(new Resting(own, side, state.queue().sinceNanos(own, side)));
        }
      }
    }
    orders.sort(
        Comparator.comparingLong(Resting::sinceNanos)
            .thenComparing(order -> order.side == Side.BID));
    for (Resting order : orders) {
      if (order.own.bidNanos() != order.own.askNanos()
          && locksAnother(order.own.maker(), order.side, order.priceNanos())) {
        lockedOut.add(List.of(order.own.maker(), order.side));
      } else {
        resting.add(order);
      }
    }
    allotments = List.of(allot(Side.BID), allot(Side.ASK));
  }

  public LedgerSettings settings() {
    return settings;
  }

  /**
   * Whether her order came after another maker's that it would have traded with, and so cannot
   * rest.
   */
  public boolean isLockedOut(String maker, Side side) {
    return !lockedOut.isEmpty() && lockedOut.contains(List.of(maker, side));
  }

  /** The contracts that her order is paid on; null where the lot is not shared. */
  public @Nullable BigDecimal contracts(String maker, Side side) {
    return settings.share() == LotShare.EACH
        ? null
        : allotments.get(side.ordinal()).contracts(maker);
  }

  /** The part of the lot that she holds at this price, or would get by showing a lot there now. */
  public double share(String maker, Side side, long priceNanos) {
    return isBarred(maker, side, priceNanos)
        ? 0
        : allotments.get(side.ordinal()).share(maker, priceNanos);
  }

  /** Whether her part of the lot is enough to pay for quoting in this regime. */
  public boolean pays(String maker, Cell cell, Regime regime, Rebate rebate) {
    Side side = cell.side();
    long priceNanos = priceNanos(side, regime);
    double part =
        isBarred(maker, side, priceNanos)
            ? 0
            : allotments.get(side.ordinal()).partOfOrder(maker, priceNanos);
    double perSecond =
        rebate.perSecond() + rebate.perContract() * model.fillRate(cell).perSecond(regime);
    return SharedLot.pays(model, cell, regime, perSecond, part);
  }

  public long priceNanos(Side side, Regime regime) {
    TickLadder ladder = model.book().ladder();
    long touchNanos = ambient.priceNanos(side);
    return regime == Regime.IMPROVE
        ? ladder.priceNanosAt(ladder.stepOf(touchNanos) + side.lotsPerFill())
        : touchNanos;
  }

  public boolean isTooWide() {
    return isTooWide(Regime.TOUCH, Regime.TOUCH);
  }

  /** Whether the market is past {@code pay.max_width} even with one more quote in these regimes. */
  public boolean isTooWide(Regime bid, Regime ask) {
    long bestAskNanos = allotments.get(Side.ASK.ordinal()).bestNanos();
    return settings
        .pay()
        .isTooWide(
            Math.max(priceNanos(Side.BID, bid), allotments.get(Side.BID.ordinal()).bestNanos()),
            Math.min(
                priceNanos(Side.ASK, ask),
                bestAskNanos == Event.NO_PRICE ? Long.MAX_VALUE : bestAskNanos));
  }

  /** The paper's own schedule asks for both sides of the one price inside two ticks. */
  private boolean isBarred(String maker, Side side, long priceNanos) {
    return model.book().rebate().twoTick() != RebateTerms.TwoTick.BOTH
        && locksAnother(maker, side, priceNanos);
  }

  private boolean locksAnother(String maker, Side side, long priceNanos) {
    if (settings.share() == LotShare.EACH) {
      return false;
    }
    for (Resting other : resting) {
      if (other.side != side
          && !other.own.maker().equals(maker)
          && side.lotsPerFill() * (priceNanos - other.priceNanos()) >= 0) {
        return true;
      }
    }
    return false;
  }

  private Allotment allot(Side side) {
    Map<String, LotShare.Order> byMaker = new HashMap<>();
    for (Resting order : resting) {
      if (order.side == side) {
        byMaker.put(
            order.own.maker(),
            new LotShare.Order(order.priceNanos(), order.own.size(side), order.sinceNanos));
      }
    }
    return settings.share().allot(side, byMaker, model.book().contractsPerLot());
  }
}
