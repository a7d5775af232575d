package rebateadvisor.solver.calibration;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Counts by pair of states. Nearly every quote adds to one, so this is an open-addressed table in a
 * single array: a map of boxed numbers misses the cache several times for each.
 */
final class JumpTable {
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;
  private static final long FREE = 0;

  /** Pairs of a key and the bits of its count. The length is a power of two. */
  private long[] slots = new long[16];

  private int size;

  void add(int from, int to, double count) {
    add(((long) from << 32 | to) + 1, count);
  }

  /** In order of state. */
  List<Counts.Jump> sorted() {
    List<Counts.Jump> jumps = new ArrayList<>(size);
    for (int at = 0; at < slots.length; at += 2) {
      if (slots[at] != FREE) {
        long states = slots[at] - 1;
        double count = Double.longBitsToDouble(slots[at + 1]);
        jumps.add(new Counts.Jump((int) (states >> 32), (int) states, count));
      }
    }
    jumps.sort(Comparator.comparingInt(Counts.Jump::from).thenComparingInt(Counts.Jump::to));
    return Collections.unmodifiableList(jumps);
  }

  /** Multiplies every count, and forgets those that become zero. */
  void scale(double factor) {
    refill(slots.length, factor);
  }

  private void add(long key, double count) {
    int mask = slots.length - 2;
    int at = (int) ((key * GOLDEN_RATIO) >>> Long.numberOfLeadingZeros(mask)) & mask;
    while (slots[at] != key && slots[at] != FREE) {
      at = (at + 2) & mask;
    }
    slots[at + 1] = Double.doubleToRawLongBits(Double.longBitsToDouble(slots[at + 1]) + count);
    if (slots[at] == FREE) {
      slots[at] = key;
      if (++size > slots.length / 4) {
        refill(2 * slots.length, 1);
      }
    }
  }

  private void refill(int length, double factor) {
    long[] old = slots;
    slots = new long[length];
    size = 0;
    for (int at = 0; at < old.length; at += 2) {
      double count = Double.longBitsToDouble(old[at + 1]) * factor;
      if (count != 0) {
        add(old[at], count);
      }
    }
  }
}
