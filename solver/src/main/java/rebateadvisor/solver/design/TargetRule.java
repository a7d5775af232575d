package rebateadvisor.solver.design;

import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.scheme.RiskGrid;
import rebateadvisor.solver.scheme.Targets;

/** Step (a): the regime that the exchange wants (Eq. 34). */
record TargetRule(Book book, RiskGrid grid) implements Targets {
  @Override
  public Regime at(Cell cell, int node) {
    boolean oneSide =
        cell.spreadTicks() == 2 && book.rebate().twoTick() == RebateTerms.TwoTick.ONE_SIDE;
    if (cell.spreadTicks() == 1 || (oneSide && !unwinds(cell, node))) {
      return Regime.TOUCH;
    }
    return book.options().get(cell.option()).target(cell.side());
  }

  private boolean unwinds(Cell cell, int node) {
    int direction = grid.fillDirection(node, cell.option(), cell.side());
    return direction == 0 ? cell.side() == Side.ASK : direction < 0;
  }
}
