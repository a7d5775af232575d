package rebateadvisor.solver.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import rebateadvisor.solver.internal.fills.PendingMarks;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;

/**
 * What a recorded maker's quotes earn at each spread: her rebates, and each fill's gain against the
 * mid 10 s later. A fill that a gap or the end of the data overtakes is marked at the last mid.
 */
final class SpreadAccounts {
  private final PendingMarks[] pending;

  /** The options that have fills to mark. */
  private final BitSet waiting = new BitSet();

  /** By spread level, as are the rest. */
  private final double[] rebatesPerSecond;

  private final double[] rebates;
  private final double[] gains;
  private final long[] fills;

  SpreadAccounts(Book book) {
    pending = new PendingMarks[book.options().size()];
    Arrays.setAll(pending, option -> new PendingMarks(PendingMarks.USUAL_WAIT));
    rebatesPerSecond = new double[book.spreadLevels()];
    rebates = new double[book.spreadLevels()];
    gains = new double[book.spreadLevels()];
    fills = new long[book.spreadLevels()];
  }

  void stand(int option, Event.Quote usable) {
    pending[option].stand(usable);
  }

  void withdrawQuotes() {
    Arrays.fill(rebatesPerSecond, 0);
  }

  void quote(int spreadTicks, double rebatePerSecond) {
    rebatesPerSecond[Math.min(spreadTicks, rebates.length) - 1] += rebatePerSecond;
  }

  void rest(double seconds) {
    Arrays.setAll(rebates, level -> rebates[level] + seconds * rebatesPerSecond[level]);
  }

  void fill(long tsNanos, Cell cell, double price, double rebate) {
    int level = cell.spreadTicks() - 1;
    fills[level]++;
    rebates[level] += rebate;
    waiting.set(cell.option());
    pending[cell.option()].add(tsNanos, level, 1, cell.side(), price);
  }

  void markUpTo(long tsNanos) {
    for (int option = waiting.nextSetBit(0); option >= 0; option = waiting.nextSetBit(option + 1)) {
      pending[option].markUpTo(tsNanos, (mark, lost) -> gains[mark.tag()] -= lost);
      waiting.set(option, !pending[option].isEmpty());
    }
  }

  /** One outcome for each spread, each as long as the whole batch, so that their rates add up. */
  List<Outcome> closeBatch(double seconds) {
    List<Outcome> outcomes = new ArrayList<>();
    for (int level = 0; level < fills.length; level++) {
      double paid = rebates[level];
      double earned = paid + gains[level];
      outcomes.add(
          new Outcome(seconds, 0, 0, 0, 0, fills[level], 0, 0, 0, paid, earned, 0, 0, 0, 0));
    }
    Arrays.fill(rebates, 0);
    Arrays.fill(gains, 0);
    Arrays.fill(fills, 0);
    return outcomes;
  }
}
