package rebateadvisor.solver.design;

import java.util.stream.Stream;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.scheme.RiskGrid;
import rebateadvisor.solver.scheme.Targets;

/** Step (a): the regime that the exchange wants (Eq. 34). */
final class TargetRule implements Targets {
  private final RiskGrid grid;
  private final boolean oneSideAtTwoTicks;

  /** By option and side. A chain asks for each of millions of rows many times over. */
  private final Regime[] wanted;

  private final PayKinds pay;

  TargetRule(Book book, RiskGrid grid, PayKinds pay) {
    this.pay = pay;
    this.grid = grid;
    oneSideAtTwoTicks = book.rebate().twoTick() == RebateTerms.TwoTick.ONE_SIDE;
    wanted =
        book.options().stream()
            .flatMap(option -> Stream.of(Side.values()).map(option::target))
            .toArray(Regime[]::new);
  }

  @Override
  public Regime at(Cell cell, int node) {
    if (cell.spreadTicks() == 1
        || (oneSideAtTwoTicks && cell.spreadTicks() == 2 && !unwinds(cell, node))) {
      return Regime.TOUCH;
    }
    return wanted[2 * cell.option() + cell.side().ordinal()];
  }

  private boolean unwinds(Cell cell, int node) {
    // A rate per contract cannot see her position, so neither does its target.
    int direction =
        pay.perContract(cell) ? 0 : grid.fillDirection(node, cell.option(), cell.side());
    return direction == 0 ? cell.side() == Side.ASK : direction < 0;
  }
}
