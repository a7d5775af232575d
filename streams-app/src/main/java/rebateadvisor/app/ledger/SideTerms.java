package rebateadvisor.app.ledger;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.input.OptionLots;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Stretch;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.Standing;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Rebate;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;

/**
 * Turns where one side of a maker's quote stands into what it is paid, by one row of the schedule
 * and her part of the lot.
 */
final class SideTerms {
  private final Model model;
  private final String maker;
  private final Cell cell;
  private final PaySchedule.Rates row;
  private final @Nullable OptionLots lots;
  private final boolean tooWide;
  private final boolean outOfReach;

  SideTerms(
      Model model, String maker, Cell cell, PaySchedule.Rates row, @Nullable OptionLots lots) {
    this.model = model;
    this.maker = maker;
    this.cell = cell;
    this.row = row;
    this.lots = lots;
    Regime wanted =
        cell.spreadTicks() > 1 && (row.askedToImprove() || row.paysFills())
            ? Regime.IMPROVE
            : Regime.TOUCH;
    tooWide = lots != null && lots.isTooWide();
    outOfReach = tooWide || (lots != null && !lots.pays(maker, cell, wanted, row.of(wanted)));
  }

  SideReading absent(Event.@Nullable MakerQuote own) {
    double size = own != null && own.has(cell.side()) ? own.size(cell.side()) : 0;
    boolean quotes = own != null && (own.has(Side.BID) || own.has(Side.ASK));
    return reading(
        AccrualTerms.unpaid(AccrualMeasure.ABSENT_SECONDS, mayStayAway(), size),
        quotes ? SideReading.Place.BEHIND : SideReading.Place.AWAY,
        0,
        null);
  }

  /**
   * For an order at or inside the ambient market's best price. {@code unseen} says that the feed
   * fails to show it.
   */
  SideReading atBest(
      Event.MakerQuote own, Standing standing, boolean unseen, boolean verifyQuotes) {
    Side side = cell.side();
    boolean improves = standing == Standing.IMPROVE && cell.spreadTicks() > 1;
    Regime regime = improves ? Regime.IMPROVE : Regime.TOUCH;
    Rebate rebate = row.of(regime);
    double fillsPerSecond = model.fillRate(cell).perSecond(regime);
    SideReading.Place place = unseen ? SideReading.Place.UNSEEN : SideReading.Place.AT_BEST;
    if (unseen && verifyQuotes) {
      return reading(
          new AccrualTerms(
              AccrualMeasure.ABSENT_SECONDS,
              mayStayAway(),
              Math.max(0, rebate.perSecond()),
              Stretch.Withheld.UNSEEN_QUOTE,
              0,
              contractsIfSeen(own),
              0,
              null),
          place,
          fillsPerSecond,
          null);
    }
    BigDecimal allotted = lots == null ? null : lots.contracts(maker, side);
    AccrualTerms terms =
        new AccrualTerms(
            improves ? AccrualMeasure.IMPROVE_SECONDS : AccrualMeasure.TOUCH_SECONDS,
            cell.spreadTicks() == 1 || row.free() || outOfReach || improves == row.askedToImprove(),
            rebate.perSecond(),
            withheld(rebate.perSecond()),
            own.size(side),
            allotted,
            rebate.perContract() > 0 && !tooWide ? fillsPerSecond : 0,
            null);
    FillOffers.Offer offer =
        row.paysFills()
            ? new FillOffers.Offer(
                own.priceNanos(side),
                own.size(side),
                allotted,
                rebate.perContract(),
                cell.spreadTicks(),
                withheld(rebate.perContract()))
            : null;
    return reading(terms, place, fillsPerSecond, offer);
  }

  /** A charge stands however wide the market is. */
  private Stretch.@Nullable Withheld withheld(double rate) {
    return tooWide && rate > 0 ? Stretch.Withheld.TOO_WIDE : null;
  }

  private @Nullable BigDecimal contractsIfSeen(Event.MakerQuote own) {
    Side side = cell.side();
    return lots == null || lots.contracts(maker, side) == null
        ? null
        : Decimals.shortest(
            Math.min(
                own.size(side),
                lots.share(maker, side, own.priceNanos(side))
                    * model.book().contractsPerLot().doubleValue()));
  }

  /**
   * Outside the band she chooses her regime, but may stay away only if she is free not to quote.
   */
  private boolean mayStayAway() {
    return outOfReach || (row.free() && model.book().rebate().kind().freeToQuote());
  }

  private SideReading reading(
      AccrualTerms terms,
      SideReading.Place place,
      double fillsPerSecond,
      FillOffers.@Nullable Offer offer) {
    return new SideReading(
        terms,
        place,
        cell.spreadTicks(),
        row.free() || outOfReach,
        fillsPerSecond,
        outOfReach ? 0 : row.touch().perSecond(),
        outOfReach,
        offer);
  }
}
