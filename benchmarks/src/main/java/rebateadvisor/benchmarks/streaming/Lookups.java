package rebateadvisor.benchmarks.streaming;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.tables.TableReader;
import rebateadvisor.solver.model.Side;

/** Times all that one option's advice reads from the tables, at random books and states. */
final class Lookups {
  private static final int LOOKUPS = 1_000_000;
  private static final int ROUNDS = 7;

  private final TableReader[] readers;
  private final int[] spreadTicks;
  private final int spreadLevels;
  private final int nodes;
  private final SplittableRandom random = new SplittableRandom(6);
  private double sum;

  private Lookups(List<ServedBook> books) {
    readers = books.stream().map(book -> book.tables().newReader()).toArray(TableReader[]::new);
    spreadTicks = new int[books.get(0).symbols().size()];
    spreadLevels = books.get(0).book().spreadLevels();
    nodes = books.get(0).tables().grid().nodes();
  }

  static void report(List<ServedBook> books) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Lookups lookups = new Lookups(books);
    lookups.round();
    double[] nanos = new double[ROUNDS];
    long bytesBefore = threads.getCurrentThreadAllocatedBytes();
    for (int round = 0; round < ROUNDS; round++) {
      long startNanos = System.nanoTime();
      lookups.round();
      nanos[round] = (double) (System.nanoTime() - startNanos) / LOOKUPS;
    }
    long bytes = threads.getCurrentThreadAllocatedBytes() - bytesBefore;
    Arrays.sort(nanos);
    System.out.printf(
        Locale.ROOT,
        "lookup in %d books: %.0f ns; %d bytes allocated in %,d lookups (sum %.3g)%n",
        books.size(),
        nanos[ROUNDS / 2],
        bytes,
        ROUNDS * LOOKUPS,
        lookups.sum);
  }

  private void round() {
    for (int lookup = 0; lookup < LOOKUPS; lookup++) {
      for (int option = 0; option < spreadTicks.length; option++) {
        spreadTicks[option] = 1 + random.nextInt(spreadLevels);
      }
      TableReader reader = readers[random.nextInt(readers.length)];
      int option = random.nextInt(spreadTicks.length);
      reader.at(spreadTicks, random.nextInt(nodes));
      sum +=
          reader.hedgeLots(option)
              + side(reader, option, Side.BID)
              + side(reader, option, Side.ASK);
    }
  }

  /** Adds everything up, so that the compiler can leave nothing out. */
  private static double side(TableReader reader, int option, Side side) {
    return reader.regime(option, side).ordinal()
        + reader.unpaidRegime(option, side).ordinal()
        + reader.target(option, side).ordinal()
        + reader.improveRebate(option, side)
        + reader.touchRebate(option, side)
        + (reader.lub(option, side) > reader.mfr(option, side) ? 1 : 0);
  }
}
