package rebateadvisor.app.input.topic;

import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides when one input partition gets a new {@link InputMark}. It stores nothing: after a restart
 * the first event gets one. For the router that reads the partition.
 */
public final class InputMarker {
  private static final long BEFORE_NANOS = TimeUnit.SECONDS.toNanos(10);
  private static final long AFTER_NANOS = TimeUnit.SECONDS.toNanos(50);

  /** Past any stamp. */
  private static final long LATEST_NANOS = Long.MAX_VALUE / 2;

  private final String partition;
  private final int eventsPerMark;
  private final Consumer<InputMark> out;
  private @Nullable InputMark last;
  private long events;

  /** For {@code eventsPerMark} events the marks only grow wider, which bounds their number. */
  public InputMarker(String partition, int eventsPerMark, Consumer<InputMark> out) {
    this.eventsPerMark = eventsPerMark;
    this.partition = partition;
    this.out = out;
  }

  public void saw(long offset, long tsNanos) {
    saw(offset, tsNanos, tsNanos + 1);
  }

  /** For a record that another reader may date otherwise. */
  public void sawUndated(long offset) {
    saw(offset, 0, LATEST_NANOS);
  }

  private void saw(long offset, long fromNanos, long toNanos) {
    boolean mayNarrow = ++events > eventsPerMark;
    long widthNanos = last == null ? 0 : last.toNanos() - last.fromNanos();
    boolean covered = last != null && last.fromNanos() <= fromNanos && toNanos <= last.toNanos();
    if (last == null || (mayNarrow && (!covered || widthNanos > BEFORE_NANOS + AFTER_NANOS + 1))) {
      events = 0;
      mark(offset, fromNanos - BEFORE_NANOS, toNanos + AFTER_NANOS);
    } else if (!covered) {
      mark(
          offset,
          fromNanos < last.fromNanos() ? fromNanos - widthNanos : last.fromNanos(),
          toNanos > last.toNanos() ? toNanos + widthNanos : last.toNanos());
    }
  }

  private void mark(long offset, long fromNanos, long toNanos) {
    last =
        new InputMark(partition, offset, Math.max(0, fromNanos), Math.min(LATEST_NANOS, toNanos));
    out.accept(last);
  }
}
