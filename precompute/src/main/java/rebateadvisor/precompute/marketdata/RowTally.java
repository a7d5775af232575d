package rebateadvisor.precompute.marketdata;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import rebateadvisor.solver.model.Labelled;

/** How many rows of the data files met each fate, and the first that met it. */
public final class RowTally {
  /** What became of a row. */
  public enum Fate implements Labelled {
    USED,
    /** Older than the newest row before it by more than the grace period. */
    LATE,
    /** Stamped far ahead of the rows on both sides of it. */
    AHEAD,
    OFF_LADDER,
    OTHER_SYMBOL,
    OTHER_TYPE
  }

  private final long[] counts = new long[Fate.values().length];
  private final Map<Fate, EventRow> first = new EnumMap<>(Fate.class);

  RowTally() {}

  void add(Fate fate, EventRow row) {
    if (counts[fate.ordinal()]++ == 0) {
      first.put(fate, row);
    }
  }

  public long count(Fate fate) {
    return counts[fate.ordinal()];
  }

  public long total() {
    return Arrays.stream(counts).sum();
  }

  /** The first row with a fate whose count is above zero. */
  EventRow first(Fate fate) {
    return requireNonNull(first.get(fate));
  }
}
