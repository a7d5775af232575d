package rebateadvisor.solver.calibration;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.math3.util.OpenIntToDoubleHashMap;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.internal.state.StateCodec;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Numerics;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.SpreadStates;

/**
 * All that an estimate rests on. Counts are doubles so that they can be scaled down to forget;
 * times are kept in nanoseconds, whose sums are exact up to 104 days. Not thread-safe.
 *
 * <p>A <em>state</em> is a joint state as {@link SpreadStates} numbers it or, for the averaged
 * method, {@code option * spreadLevels + spreadTicks - 1}.
 *
 * <p>Stored as: format byte, shape, each table as {@link SparseDoubles}, the number of jumps, then
 * each jump's two states and count. Format 2 has one more table, the last, and is written only if
 * that is not all zeros.
 */
public final class Counts {
  private static final int FORMAT = 2;
  static final double NANOS_PER_SECOND = 1e9;
  private static final int DROP_REASONS = DropReason.values().length;
  private static final double MAX_JOINT_JUMPS = 1e6;

  /** How often one state was followed by another. */
  public record Jump(int from, int to, double count) {}

  private final Book book;
  private final int shape;
  private final double[] stateNanos;
  private final double[] spreadNanos;

  /**
   * By option: ticks beyond the top level, times their time. Empty in a book without a requote
   * time.
   */
  private final double[] beyondTopTickNanos;

  private final double[] bandNanos;
  private final double[] droppedNanos;
  private final double[] fills;
  private final double[] exposureNanos;
  private final double[] trades = new double[TradeUse.values().length];
  private final MakerCounts makers;
  private final MarkoutCounts markouts;
  private final List<double[]> tables;

  /** How many states can follow one: all of a joint book's, or those of one option. */
  private final int successors;

  /**
   * By {@code from * successors + to % successors}. Nearly every quote adds to it, so no boxing.
   */
  private OpenIntToDoubleHashMap jumps = new OpenIntToDoubleHashMap(0.0);

  /** Empty counts. */
  public Counts(Book book) {
    this.book = book;
    shape = shapeOf(book);
    int options = book.options().size();
    spreadNanos = new double[options * book.spreadLevels()];
    stateNanos = new double[isAveraged(book) ? spreadNanos.length : jointStates(book)];
    successors = isAveraged(book) ? book.spreadLevels() : stateNanos.length;
    bandNanos = new double[options * book.ladder().bands().size()];
    droppedNanos = new double[options * DROP_REASONS];
    beyondTopTickNanos = new double[book.requoteSeconds() == null ? 0 : options];
    fills = new double[book.cellCount() * 2];
    exposureNanos = new double[fills.length];
    makers = new MakerCounts(book);
    markouts = new MarkoutCounts(book);
    tables =
        Stream.of(
                List.of(
                    stateNanos, spreadNanos, bandNanos, droppedNanos, fills, exposureNanos, trades),
                makers.tables(),
                markouts.tables(),
                makers.markouts().tables(),
                List.of(beyondTopTickNanos))
            .flatMap(List::stream)
            .toList();
  }

  /** Whether these counts mean the same for another book, such as this one with new Greeks. */
  public boolean fit(Book other) {
    return shape == shapeOf(other);
  }

  public int states() {
    return stateNanos.length;
  }

  public double secondsInState(int state) {
    return stateNanos[state] / NANOS_PER_SECOND;
  }

  /** The jumps seen, in order of state. */
  public List<Jump> jumps() {
    List<Jump> seen = new ArrayList<>();
    for (OpenIntToDoubleHashMap.Iterator entries = jumps.iterator(); entries.hasNext(); ) {
      entries.advance();
      int from = entries.key() / successors;
      seen.add(
          new Jump(from, from - from % successors + entries.key() % successors, entries.value()));
    }
    seen.sort(Comparator.comparingInt(Jump::from).thenComparingInt(Jump::to));
    return Collections.unmodifiableList(seen);
  }

  public double secondsAtSpread(int option, int spreadTicks) {
    return spreadNanos[option * book.spreadLevels() + spreadTicks - 1] / NANOS_PER_SECOND;
  }

  /**
   * The mean width of the spreads that counted as the top level; null if none was wider, or if the
   * book has no requote time.
   */
  @Nullable Double topSpreadTicks(int option) {
    if (beyondTopTickNanos.length == 0 || beyondTopTickNanos[option] == 0) {
      return null;
    }
    return book.spreadLevels()
        + beyondTopTickNanos[option]
            / NANOS_PER_SECOND
            / secondsAtSpread(option, book.spreadLevels());
  }

  /** The option's usable time, which in a joint book is the same for all. */
  public double secondsUsed(int option) {
    int from = option * book.spreadLevels();
    return Arrays.stream(spreadNanos, from, from + book.spreadLevels()).sum() / NANOS_PER_SECOND;
  }

  /** The time for which the option's mid lay in a band of the tick ladder. */
  public double secondsInBand(int option, int band) {
    return bandNanos[option * book.ladder().bands().size() + band] / NANOS_PER_SECOND;
  }

  /** Time dropped on this option's account. A joint book's gaps go to its first option. */
  public double secondsDropped(int option, DropReason reason) {
    return droppedNanos[option * DROP_REASONS + reason.ordinal()] / NANOS_PER_SECOND;
  }

  /** How often a one-lot quote in the regime, touch or improve, would have been filled. */
  public double fills(Cell cell, Regime regime) {
    return fills[slot(book.cellIndex(cell), regime)];
  }

  /**
   * The time for which that quote rested: each interval up to its fill or, if she requotes, whole.
   */
  public double exposureSeconds(Cell cell, Regime regime) {
    return exposureNanos[slot(book.cellIndex(cell), regime)] / NANOS_PER_SECOND;
  }

  /** Those of the fills by the queue rule. */
  public MarkoutCounts markouts() {
    return markouts;
  }

  public MakerCounts makers() {
    return makers;
  }

  public double trades(TradeUse use) {
    return trades[use.ordinal()];
  }

  /** Adds counts that {@link #fit} the same book. */
  public void add(Counts other) {
    if (shape != other.shape) {
      throw new IllegalArgumentException("counts of different books cannot be added");
    }
    for (int table = 0; table < tables.size(); table++) {
      double[] sums = tables.get(table);
      double[] terms = other.tables.get(table);
      Arrays.setAll(sums, i -> sums[i] + terms[i]);
    }
    other.jumps().forEach(jump -> addJumps(jump.from, jump.to, jump.count));
  }

  /** Forgets: every time and count keeps the given share of its weight, from 0 to 1. */
  public void scale(double factor) {
    if (!(factor >= 0 && factor <= 1)) {
      throw new IllegalArgumentException("the factor must be from 0 to 1, but is " + factor);
    }
    for (double[] table : tables) {
      Arrays.setAll(table, i -> table[i] * factor);
    }
    List<Jump> before = jumps();
    jumps = new OpenIntToDoubleHashMap(0.0);
    before.forEach(jump -> addJumps(jump.from, jump.to, jump.count * factor));
  }

  public void write(DataOutput out) throws IOException {
    transfer(StateCodec.writing(out));
  }

  /** Refuses an unknown format, and counts that do not {@link #fit} the book. */
  public static Counts read(DataInput in, Book book) throws IOException {
    Counts counts = new Counts(book);
    counts.transfer(StateCodec.reading(in));
    return counts;
  }

  private void transfer(StateCodec codec) throws IOException {
    int format =
        codec.octet(Arrays.stream(beyondTopTickNanos).anyMatch(sum -> sum != 0) ? FORMAT : 1);
    if (format != 1) {
      requireFormat("counts", format, FORMAT);
    }
    if (codec.value(shape) != shape) {
      throw new InvalidInputException(
          "the stored counts are for other options, spread_levels, ticks, lot_size, method or"
              + " requote time than those of "
              + book.name());
    }
    for (double[] table : format == 1 ? tables.subList(0, tables.size() - 1) : tables) {
      codec.sparse(table);
    }
    codec.each(
        jumps(),
        new Jump(0, 0, 0),
        jump -> {
          Jump stored =
              new Jump(codec.value(jump.from), codec.value(jump.to), codec.value(jump.count));
          if (codec.reads()) {
            addJumps(stored.from, stored.to, stored.count);
          }
        });
  }

  void addStateTime(int state, long nanos) {
    stateNanos[state] += (double) nanos;
  }

  /** The spread may be wider than the top level. */
  void addOptionTime(int option, int widthTicks, int band, long nanos) {
    int spreadTicks = Math.min(book.spreadLevels(), widthTicks);
    if (beyondTopTickNanos.length > 0) {
      beyondTopTickNanos[option] += (double) (widthTicks - spreadTicks) * (double) nanos;
    }
    spreadNanos[option * book.spreadLevels() + spreadTicks - 1] += (double) nanos;
    bandNanos[option * book.ladder().bands().size() + band] += (double) nanos;
  }

  void addDropped(int option, DropReason reason, long nanos) {
    droppedNanos[option * DROP_REASONS + reason.ordinal()] += (double) nanos;
  }

  void addExposure(int cellIndex, Regime regime, long nanos) {
    exposureNanos[slot(cellIndex, regime)] += (double) nanos;
  }

  void addFill(int cellIndex, Regime regime) {
    fills[slot(cellIndex, regime)]++;
  }

  void addJumps(int from, int to, double count) {
    int key = from * successors + to % successors;
    if (count != 0) {
      jumps.put(key, jumps.get(key) + count);
    }
  }

  void addTrade(TradeUse use) {
    trades[use.ordinal()]++;
  }

  static boolean isAveraged(Book book) {
    return book.numerics().method() == Numerics.Method.AVERAGED;
  }

  static void requireFormat(String what, int found, int known) {
    if (found != known) {
      throw new InvalidInputException(
          "stored %s must have format %s, but the format is %s".formatted(what, known, found));
    }
  }

  static int slot(int cellIndex, Regime regime) {
    return switch (regime) {
      case TOUCH -> cellIndex * 2;
      case IMPROVE -> cellIndex * 2 + 1;
      case STAND_ASIDE ->
          throw new IllegalArgumentException("a quote that stands aside has no fills");
    };
  }

  private static int jointStates(Book book) {
    int count = SpreadStates.of(book).count();
    // The prior lets each option move to each other level from every state.
    if ((double) count * book.options().size() * (book.spreadLevels() - 1) > MAX_JOINT_JUMPS) {
      throw new InvalidInputException(
          count
              + " joint spread states are too many to calibrate; use fewer options or"
              + " spread_levels, or numerics.method: averaged");
    }
    return count;
  }

  private static int shapeOf(Book book) {
    int shape =
        Objects.hash(
            book.canonicalSymbols(),
            book.ladder().bands().stream()
                .map(band -> List.of(band.belowNanos(), band.tickNanos()))
                .toList(),
            book.spreadLevels(),
            // A whole lot hashes as the int that stored counts were made with.
            book.hasWholeLot() ? book.lotSize() : book.contractsPerLot().toPlainString(),
            isAveraged(book));
    return book.requoteSeconds() == null ? shape : Objects.hash(shape, book.requoteSeconds());
  }
}
