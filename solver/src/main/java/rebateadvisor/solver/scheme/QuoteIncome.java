package rebateadvisor.solver.scheme;

import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;

/**
 * H of Eq. 28-29 for one cell: the maker's expected gain per second from fills, in price points. It
 * is affine in the <i>fill value</i>, φ after a fill less φ before.
 *
 * @param touchLoss what a fill at the touch loses to adverse selection
 * @param improveLoss likewise when she improves
 */
public record QuoteIncome(
    FillRate fills, double halfSpread, double tick, double touchLoss, double improveLoss) {
  /** With no adverse selection. */
  public QuoteIncome(FillRate fills, double halfSpread, double tick) {
    this(fills, halfSpread, tick, 0, 0);
  }

  public static QuoteIncome of(Model model, Cell cell) {
    double tick = model.tick(cell.option());
    return new QuoteIncome(
        model.fillRate(cell),
        cell.spreadTicks() * tick / 2,
        tick,
        model.lossPerFill(cell, Regime.TOUCH),
        model.lossPerFill(cell, Regime.IMPROVE));
  }

  public double perSecond(Regime regime, double fillValue) {
    return fills.perSecond(regime) * (edge(regime) + fillValue);
  }

  /** What one fill gains her against the mid that follows it. */
  public double edge(Regime regime) {
    return regime == Regime.IMPROVE ? halfSpread - tick - improveLoss : halfSpread - touchLoss;
  }

  /** H(improve) − H(touch). By Eq. 3 it never falls as the fill value rises. */
  public double improveAdvantage(double fillValue) {
    return perSecond(Regime.IMPROVE, fillValue) - perSecond(Regime.TOUCH, fillValue);
  }
}
