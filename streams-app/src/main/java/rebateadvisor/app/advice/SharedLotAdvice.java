package rebateadvisor.app.advice;

import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import rebateadvisor.app.advice.Advice.Flag;
import rebateadvisor.app.advice.Advice.SideAdvice;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.input.BookState;
import rebateadvisor.app.input.OptionLots;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Rebate;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;

/** Fits what the tables say to a maker alone to an option in which others may hold the lot. */
final class SharedLotAdvice {
  private SharedLotAdvice() {}

  static OptionLots lots(
      BookState state, LedgerSettings settings, ServedBook served, Event.Quote ambient) {
    boolean mayLock = served.book().rebate().twoTick() == RebateTerms.TwoTick.BOTH;
    return new OptionLots(
        state,
        settings,
        served.model(),
        ambient,
        (own, side) ->
            (mayLock || own.bidNanos() != own.askNanos())
                && !(settings.verifyQuotes() && state.quotes().hides(own, side, maker -> 0)));
  }

  /**
   * Where the pay is out of her reach, she is advised as if there were none. This adds the flag
   * that says why.
   */
  static TableAnswers.Answer fit(
      TableAnswers.Answer alone,
      OptionLots lots,
      String maker,
      int option,
      int spreadTicks,
      List<LotOffers> offers,
      long nowNanos,
      Set<Flag> flags) {
    boolean tooWide = lots.isTooWide(alone.bid().regime(), alone.ask().regime());
    if (tooWide) {
      flags.add(Flag.TOO_WIDE);
    }
    BiFunction<SideAdvice, Side, SideAdvice> fitted =
        (advice, side) -> {
          Cell cell = new Cell(option, side, spreadTicks);
          Regime regime = advice.regime();
          Rebate rebate =
              regime == Regime.IMPROVE ? advice.rates().improve() : advice.rates().touch();
          boolean taken =
              regime != Regime.STAND_ASIDE
                  && offers
                      .get(side.ordinal())
                      .keepsOut(
                          !lots.pays(maker, cell, regime, rebate),
                          lots.priceNanos(side, regime),
                          nowNanos);
          if (taken) {
            flags.add(Flag.LOT_TAKEN);
          }
          return fit(advice, lots, maker, cell, taken, tooWide);
        };
    return new TableAnswers.Answer(
        fitted.apply(alone.bid(), Side.BID), fitted.apply(alone.ask(), Side.ASK), alone.free());
  }

  private static SideAdvice fit(
      SideAdvice alone, OptionLots lots, String maker, Cell cell, boolean taken, boolean tooWide) {
    Regime regime = alone.regime();
    if (taken) {
      // Behind others at a better price she would be filled only by sweeps.
      regime = alone.unpaidRegime() == Regime.IMPROVE ? Regime.TOUCH : alone.unpaidRegime();
    } else if (tooWide) {
      regime = alone.unpaidRegime();
    }
    // Her obligation to quote holds whether or not the quote is paid.
    if (regime == Regime.STAND_ASIDE
        && alone.regime() != Regime.STAND_ASIDE
        && lots.settings().minPresence() != null) {
      regime = Regime.TOUCH;
    }
    Regime paidFor =
        alone.regime() != Regime.STAND_ASIDE
            ? alone.regime()
            : cell.spreadTicks() > 1 ? Regime.IMPROVE : Regime.TOUCH;
    double share = lots.share(maker, cell.side(), lots.priceNanos(cell.side(), paidFor));
    return new SideAdvice(
        regime,
        Event.NO_PRICE,
        alone.unpaidRegime(),
        taken || tooWide ? regime : alone.target(),
        alone.rates(),
        share);
  }
}
