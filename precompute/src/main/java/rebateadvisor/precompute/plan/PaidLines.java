package rebateadvisor.precompute.plan;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.StationaryShares;

/** Numbers what a plan chooses among. A <em>line</em> is both sides of one option at one spread. */
final class PaidLines {
  private PaidLines() {}

  static int count(Book book) {
    return book.options().size() * book.spreadLevels();
  }

  static int of(Book book, Cell cell) {
    return cell.option() * book.spreadLevels() + cell.spreadTicks() - 1;
  }

  /** Those that can narrow a spread that the market is ever at. */
  static BitSet useful(Model model) {
    StationaryShares shares = StationaryShares.of(model);
    BitSet lines = new BitSet();
    model.book().cells().stream()
        .filter(cell -> cell.spreadTicks() > 1 && shares.share(cell) > 0)
        .forEach(cell -> lines.set(of(model.book(), cell)));
    return lines;
  }

  /** The model that pays these lines and no others. */
  static Model paying(Model model, BitSet paid) {
    Book book = model.book();
    List<Option> options = new ArrayList<>();
    for (int option = 0; option < book.options().size(); option++) {
      List<Integer> unpaid = new ArrayList<>();
      for (int ticks = 1; ticks <= book.spreadLevels(); ticks++) {
        int line = of(book, new Cell(option, Side.BID, ticks));
        if (!paid.get(line)) {
          unpaid.add(ticks);
        }
      }
      options.add(book.options().get(option).withUnpaidSpreads(unpaid));
    }
    return model.withBook(book.withOptions(options));
  }
}
