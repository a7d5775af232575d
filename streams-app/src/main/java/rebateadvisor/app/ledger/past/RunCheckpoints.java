package rebateadvisor.app.ledger.past;

import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.function.ObjLongConsumer;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.state.Gzip;

/**
 * Keeps the states that a {@link LedgerRun} passes through, from which a part of it can be run
 * again.
 */
public final class RunCheckpoints implements AutoCloseable {
  private static final long MINUTE_NANOS = Accrual.LENGTH.toNanos();

  private final long eventsBetween;
  private final Spool states = new Spool();

  /** The times after each key, up to and including its value, are tied together. */
  private final NavigableMap<Long, Long> ties = new TreeMap<>();

  private long events;

  public RunCheckpoints(long eventsBetween) {
    this.eventsBetween = eventsBetween;
  }

  /** Call it before each event, with the time of the one before. */
  void before(long tsNanos, long nowNanos, LongFunction<LedgerStart> startAt) {
    long minuteNanos = tsNanos - tsNanos % MINUTE_NANOS;
    if (++events > eventsBetween && nowNanos < minuteNanos) {
      events = 0;
      states.add(
          0,
          minuteNanos,
          Gzip.packQuickly(LedgerStart.FORMAT.writeRecord(startAt.apply(minuteNanos))));
    }
  }

  void tie(long fromNanos, long toNanos) {
    ties.merge(fromNanos, toNanos, Math::max);
  }

  /** Hands over each gzipped start, in order, but for those that a bust or a copy lies across. */
  public void forEachUntied(ObjLongConsumer<byte[]> packedStarts) {
    states
        .read(0)
        .forEachRemaining(
            state -> {
              if (ties.headMap(state.order()).values().stream()
                  .allMatch(toNanos -> toNanos < state.order())) {
                packedStarts.accept(state.bytes(), state.order());
              }
            });
  }

  @Override
  public void close() {
    states.close();
  }
}
