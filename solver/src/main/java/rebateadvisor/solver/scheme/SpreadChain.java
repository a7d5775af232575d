package rebateadvisor.solver.scheme;

import java.util.List;
import java.util.function.ToDoubleFunction;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.SpreadJumps;
import rebateadvisor.solver.model.SpreadShares;
import rebateadvisor.solver.model.SpreadStates;

/**
 * The spread states as the sweeps see them. In a state each option is at one <i>level</i>, which is
 * a mix of spreads: a single spread in a joint model, and all of them by share in an averaged one,
 * whose only state never jumps.
 */
final class SpreadChain {
  private final Model model;
  private final SpreadStates states;

  SpreadChain(Model model) {
    this.model = model;
    states =
        new SpreadStates(
            model.book().options().size(), model.averaged() ? 1 : model.book().spreadLevels());
  }

  int states() {
    return states.count();
  }

  int levels() {
    return states.levels();
  }

  int level(int state, int option) {
    return model.averaged() ? 0 : states.spreadTicks(state, option) - 1;
  }

  /** The level whose mix includes the cell's spread. */
  int level(Cell cell) {
    return model.averaged() ? 0 : cell.spreadTicks() - 1;
  }

  /** The weight of the cell's spread in its level. */
  double weight(Cell cell) {
    return model.spreads() instanceof SpreadShares shares
        ? shares.share(cell.option(), cell.spreadTicks())
        : 1;
  }

  List<SpreadJumps.Jump> jumps() {
    return model.spreads() instanceof SpreadJumps joint ? joint.jumps() : List.of();
  }

  double[] exitRates() {
    return model.spreads() instanceof SpreadJumps joint ? joint.exitRates() : new double[1];
  }

  /** A quantity of the cells, summed with their weights by option and level. */
  double[][] mix(ToDoubleFunction<Cell> quantity) {
    double[][] sums = new double[states.options()][levels()];
    for (Cell cell : model.book().cells()) {
      sums[cell.option()][level(cell)] += weight(cell) * quantity.applyAsDouble(cell);
    }
    return sums;
  }
}
