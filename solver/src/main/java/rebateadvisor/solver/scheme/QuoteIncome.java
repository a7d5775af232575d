package rebateadvisor.solver.scheme;

import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;

/**
 * H of Eq. 28-29 for one cell: the maker's expected gain per second from fills, in price points. It
 * is affine in the <i>fill value</i>, φ after a fill less φ before.
 */
public record QuoteIncome(FillRate fills, double halfSpread, double tick) {
  public static QuoteIncome of(Model model, Cell cell) {
    double tick = model.tick(cell.option());
    return new QuoteIncome(model.fillRate(cell), cell.spreadTicks() * tick / 2, tick);
  }

  public double perSecond(Regime regime, double fillValue) {
    double edge = regime == Regime.IMPROVE ? halfSpread - tick : halfSpread;
    return fills.perSecond(regime) * (edge + fillValue);
  }

  /** H(improve) − H(touch). By Eq. 3 it never falls as the fill value rises. */
  public double improveAdvantage(double fillValue) {
    return perSecond(Regime.IMPROVE, fillValue) - perSecond(Regime.TOUCH, fillValue);
  }
}
