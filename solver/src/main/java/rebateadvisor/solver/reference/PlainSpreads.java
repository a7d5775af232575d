package rebateadvisor.solver.reference;

import java.util.stream.IntStream;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.SpreadJumps;
import rebateadvisor.solver.model.SpreadShares;

/**
 * The spread states with a dense generator. The averaged method has one, holding every spread by
 * its share.
 */
final class PlainSpreads {
  private final Model model;
  private final double[][] jumpRates;

  PlainSpreads(Model model) {
    this.model = model;
    if (model.spreads() instanceof SpreadJumps joint) {
      jumpRates = new double[joint.states().count()][joint.states().count()];
      joint.jumps().forEach(jump -> jumpRates[jump.from()][jump.to()] = jump.perSecond());
    } else {
      jumpRates = new double[1][1];
    }
  }

  int states() {
    return jumpRates.length;
  }

  double jumpRate(int from, int to) {
    return jumpRates[from][to];
  }

  boolean includes(int state, Cell cell) {
    return !(model.spreads() instanceof SpreadJumps joint)
        || joint.states().spreadTicks(state, cell.option()) == cell.spreadTicks();
  }

  double weight(Cell cell) {
    return model.spreads() instanceof SpreadShares shares
        ? shares.share(cell.option(), cell.spreadTicks())
        : 1;
  }

  double meanSpreadTicks(int state, int option) {
    return IntStream.rangeClosed(1, model.book().spreadLevels())
        .mapToObj(ticks -> new Cell(option, Side.BID, ticks))
        .filter(cell -> includes(state, cell))
        .mapToDouble(cell -> weight(cell) * model.meanSpreadTicks(option, cell.spreadTicks()))
        .sum();
  }
}
