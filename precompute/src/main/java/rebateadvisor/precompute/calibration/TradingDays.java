package rebateadvisor.precompute.calibration;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import rebateadvisor.precompute.modelfile.CalibratedOn;

/**
 * Cuts events, given in time order, into trading days. A day ends at a silence of four hours, or 24
 * hours after it began, so no time zone is needed.
 */
public final class TradingDays {
  private static final long NIGHT_NANOS = Duration.ofHours(4).toNanos();
  private static final long DAY_NANOS = Duration.ofDays(1).toNanos();

  private final List<CalibratedOn.Span> ended = new ArrayList<>();
  private boolean started;
  private long fromNanos;
  private long toNanos;

  /** Whether an event at this time ends the day before it. */
  public boolean endsDay(long tsNanos) {
    return started && (tsNanos - toNanos >= NIGHT_NANOS || tsNanos - fromNanos >= DAY_NANOS);
  }

  public void add(long tsNanos) {
    if (endsDay(tsNanos)) {
      ended.add(today());
      started = false;
    }
    fromNanos = started ? fromNanos : tsNanos;
    toNanos = started ? Math.max(toNanos, tsNanos) : tsNanos;
    started = true;
  }

  /** The day of the last event, so far. */
  public CalibratedOn.Span today() {
    return new CalibratedOn.Span(fromNanos, toNanos);
  }

  public List<CalibratedOn.Span> all() {
    return started ? Stream.concat(ended.stream(), Stream.of(today())).toList() : List.of();
  }
}
