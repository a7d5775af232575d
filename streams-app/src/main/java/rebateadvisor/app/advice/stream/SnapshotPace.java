package rebateadvisor.app.advice.stream;

/** Decides when one book's snapshot is written, so that snapshots never crowd out advice. */
final class SnapshotPace {
  private static final long MIN_GAP_MILLIS = 450;
  private static final long BYTES_PER_MILLI = 1_000;

  /** An unchanged snapshot is written again, to show that some instance still runs the book. */
  private static final long HEARTBEAT_MILLIS = 5_000;

  private long writtenMillis;
  private long gapMillis;
  private boolean changed;

  void changed() {
    changed = true;
  }

  boolean due(long nowMillis) {
    long sinceMillis = Math.abs(nowMillis - writtenMillis);
    return sinceMillis >= gapMillis && (changed || sinceMillis >= HEARTBEAT_MILLIS);
  }

  void written(long nowMillis, int bytes) {
    writtenMillis = nowMillis;
    gapMillis = Math.max(MIN_GAP_MILLIS, bytes / BYTES_PER_MILLI);
    changed = false;
  }
}
