package rebateadvisor.solver.calibration;

import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.internal.state.StateCodec;

/**
 * Options that share one clock and one spread state: a whole joint book, or one option of an
 * averaged one. The events of a timestamp are settled only when a later one arrives.
 */
final class SpreadTracker {
  private static final long NOT_STARTED = Long.MIN_VALUE;
  private static final int NO_INTERVAL = -1;

  private final List<OptionWatch> options;
  private final int levels;
  private final long maxGapNanos;

  /**
   * The time of the last quote, trade or status. Makers' events neither end a gap nor extend time.
   */
  private long nowNanos = NOT_STARTED;

  /** The time of the last event of any kind. */
  private long makersNanos = NOT_STARTED;

  /** Why the time from now on is dropped, once the events of now are settled. */
  private @Nullable DropReason dropped;

  /** The state of the interval that ran up to now. */
  private int state = NO_INTERVAL;

  SpreadTracker(List<OptionWatch> options, int levels, long maxGapNanos) {
    this.options = options;
    this.levels = levels;
    this.maxGapNanos = maxGapNanos;
  }

  boolean isPast(long tsNanos) {
    return tsNanos < makersNanos;
  }

  boolean inInterval() {
    return state != NO_INTERVAL;
  }

  void advanceMakersTo(long tsNanos, Counts counts) {
    if (tsNanos > makersNanos && nowNanos != NOT_STARTED) {
      settleNow(counts);
      if (inInterval()) {
        for (OptionWatch option : options) {
          option.restMakers(tsNanos - makersNanos);
        }
      }
    }
    makersNanos = tsNanos;
  }

  void advanceTo(long tsNanos, Counts counts) {
    advanceMakersTo(tsNanos, counts);
    if (tsNanos > nowNanos && nowNanos != NOT_STARTED) {
      for (OptionWatch option : options) {
        option.mark(nowNanos, tsNanos, tsNanos - nowNanos <= maxGapNanos, counts);
      }
      pass(tsNanos - nowNanos, counts);
    }
    nowNanos = tsNanos;
  }

  /** What makers did after the market's last event is of no use. */
  void finish(Counts counts) {
    settleNow(counts);
    options.forEach(option -> option.mark(nowNanos, nowNanos, false, counts));
    options.forEach(option -> option.makers().discard(counts));
  }

  private void settleNow(Counts counts) {
    if (makersNanos == nowNanos) {
      if (inInterval()) {
        for (OptionWatch option : options) {
          option.confirmMakers(counts);
        }
      }
      dropped = settle(counts);
    }
  }

  private void pass(long nanos, Counts counts) {
    if (nanos > maxGapNanos) {
      state = NO_INTERVAL;
      counts.addDropped(options.get(0).option(), DropReason.GAP, nanos);
      options.forEach(option -> option.makers().discard(counts));
    } else if (dropped != null) {
      counts.addDropped(firstWith(dropped), dropped, nanos);
    } else {
      counts.addStateTime(state, nanos);
      for (OptionWatch option : options) {
        option.pass(nanos, counts);
      }
    }
  }

  /** Applies the events of the present timestamp; null if they leave every quote usable. */
  private @Nullable DropReason settle(Counts counts) {
    DropReason worst = null;
    for (OptionWatch option : options) {
      option.settleMid();
      DropReason fault = option.fault();
      if (fault != null && (worst == null || fault.compareTo(worst) < 0)) {
        worst = fault;
      }
    }
    if (worst != null) {
      state = NO_INTERVAL;
      return worst;
    }
    // Starting from the first option's index gives the numbering that Counts describes.
    int next = options.get(0).option();
    for (OptionWatch option : options) {
      next = next * levels + option.settle() - 1;
    }
    if (next != state) {
      if (inInterval()) {
        counts.addJumps(state, next, 1);
      }
      state = next;
      options.forEach(OptionWatch::startInterval);
    }
    return null;
  }

  private int firstWith(DropReason fault) {
    int first = 0;
    while (options.get(first).fault() != fault) {
      first++;
    }
    return options.get(first).option();
  }

  void transfer(StateCodec codec, Function<String, MakerStretch> stretches) throws IOException {
    nowNanos = codec.value(nowNanos);
    state = codec.value(state);
    makersNanos = codec.value(makersNanos);
    byte reason = (byte) codec.octet(dropped == null ? -1 : dropped.ordinal());
    dropped = reason < 0 ? null : DropReason.values()[reason];
    for (OptionWatch option : options) {
      option.transfer(codec, stretches);
    }
  }
}
