package rebateadvisor.solver.scheme;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import rebateadvisor.solver.model.Cell;

/**
 * Groups the options whose fills can be worked out together: with one spread state, all that move
 * her equally far along a row, either way. In a joint model each option stands alone.
 */
final class Strides {
  private final RiskGrid grid;
  private final SpreadChain chain;
  private final int[] groupOf;
  private final List<Integer> firstOptions = new ArrayList<>();

  Strides(RiskGrid grid, SpreadChain chain, int options) {
    this.grid = grid;
    this.chain = chain;
    groupOf = new int[options];
    Map<Integer, Integer> groups = new HashMap<>();
    for (int option = 0; option < options; option++) {
      int key = chain.states() == 1 ? Math.abs(grid.shift(option)) : option;
      if (groups.putIfAbsent(key, groups.size()) == null) {
        firstOptions.add(option);
      }
      groupOf[option] = groups.getOrDefault(key, 0);
    }
  }

  int groups() {
    return firstOptions.size();
  }

  int groupOf(Cell cell) {
    return groupOf[cell.option()];
  }

  /** How far a fill moves her; never negative. */
  int length(int group) {
    return Math.abs(grid.shift(firstOptions.get(group)));
  }

  int level(int state, int group) {
    return chain.level(state, firstOptions.get(group));
  }

  /** With its sign. */
  int shift(Cell cell) {
    return cell.side().lotsPerFill() * grid.shift(cell.option());
  }
}
