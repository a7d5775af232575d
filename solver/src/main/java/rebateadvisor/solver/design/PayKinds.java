package rebateadvisor.solver.design;

import java.util.List;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Option;

/** How each option of a model is paid, worked out once since every row asks. */
final class PayKinds {
  private final boolean[] perContract;
  private final Book book;

  /** By cell. */
  private final boolean[] held;

  PayKinds(Model model) {
    List<Option> options = model.book().options();
    perContract = new boolean[options.size()];
    book = model.book();
    held = new boolean[book.cellCount()];
    for (int option = 0; option < options.size(); option++) {
      perContract[option] = model.paysPerContract(option);
    }
    for (Cell cell : book.cells()) {
      Option option = options.get(cell.option());
      held[book.cellIndex(cell)] =
          option.listing().held() != null || option.unpaidSpreads().contains(cell.spreadTicks());
    }
  }

  boolean perContract(Cell cell) {
    return perContract[cell.option()];
  }

  /**
   * Whether the model gives the rates, or leaves the spread unpaid, so that the design may not
   * change them.
   */
  boolean held(Cell cell) {
    return held[book.cellIndex(cell)];
  }

  /** Whether the design sets rates per second, which alone have tiers and end at the band. */
  boolean designedPerSecond(Cell cell) {
    return !perContract(cell) && !held(cell);
  }
}
