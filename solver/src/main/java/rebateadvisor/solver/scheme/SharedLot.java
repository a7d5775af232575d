package rebateadvisor.solver.scheme;

import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;

/** Whether a quote that the schedule asks for still pays a maker who has only part of the lot. */
public final class SharedLot {
  private SharedLot() {}

  /**
   * The part of her order that holds the lot is filled and paid as the model's maker is. The rest
   * is paid nothing, and like a quote behind the touch's queue is filled only by sweeps. She is
   * taken to be flat, so that the ledger can apply the same rule as advice.
   *
   * @param rebatePerSecond what a whole lot is paid on average, in price points
   * @param partOfOrder from 0 to 1
   */
  public static boolean pays(
      Model model, Cell cell, Regime regime, double rebatePerSecond, double partOfOrder) {
    if (partOfOrder >= 1 || partOfOrder <= 0) {
      return partOfOrder >= 1;
    }
    QuoteIncome income = QuoteIncome.of(model, cell);
    double atTouch = income.perSecond(Regime.TOUCH, 0);
    double holding = income.perSecond(regime, 0) + rebatePerSecond;
    double waiting =
        regime == Regime.IMPROVE ? income.perSecond(Regime.TOUCH, -income.tick()) : atTouch;
    double otherwise = model.book().rebate().kind().freeToQuote() ? Math.max(0, atTouch) : atTouch;
    return partOfOrder * holding + (1 - partOfOrder) * waiting >= otherwise;
  }
}
