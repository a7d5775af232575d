package rebateadvisor.solver.design;

import java.util.List;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Option;

/** How each option of a model is paid, worked out once since every row asks. */
final class PayKinds {
  private final boolean[] perContract;
  private final boolean[] held;

  PayKinds(Model model) {
    List<Option> options = model.book().options();
    perContract = new boolean[options.size()];
    held = new boolean[options.size()];
    for (int option = 0; option < held.length; option++) {
      perContract[option] = model.paysPerContract(option);
      held[option] = options.get(option).listing().held() != null;
    }
  }

  boolean perContract(Cell cell) {
    return perContract[cell.option()];
  }

  /** Whether the model gives the rates, so that the design may not change them. */
  boolean held(Cell cell) {
    return held[cell.option()];
  }

  /** Whether the design sets rates per second, which alone have tiers and end at the band. */
  boolean designedPerSecond(Cell cell) {
    return !perContract(cell) && !held(cell);
  }
}
