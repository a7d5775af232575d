package rebateadvisor.app.ledger.past;

import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.TablesTimeline;
import rebateadvisor.app.models.ModelPeriod;
import rebateadvisor.app.models.catalog.PaySchedule;

/**
 * The schedules that paid in one book. Each is loaded when it is needed, and only the last few are
 * held. For one thread.
 */
public final class PastTables implements TablesTimeline {
  /**
   * A run looks a little ahead of its time, and would otherwise load the same ones again and again.
   */
  private static final int HELD = 16;

  private final NavigableMap<Long, @Nullable String> versionByStart = new TreeMap<>();
  private final BiFunction<String, Long, PaySchedule> load;
  private final NavigableMap<Long, PaySchedule> byStart = new TreeMap<>();

  /** The last answer, and the times between which it holds. */
  private @Nullable PaySchedule schedule;

  private long fromNanos;
  private long toNanos;

  /** {@code load} gives the schedule by which a version paid from a period's start. */
  public PastTables(List<ModelPeriod> periods, BiFunction<String, Long, PaySchedule> load) {
    periods.forEach(period -> versionByStart.put(period.fromNanos(), period.version()));
    this.load = load;
  }

  @Override
  public @Nullable PaySchedule at(long tsNanos) {
    if (tsNanos < fromNanos || tsNanos >= toNanos) {
      long startNanos =
          Objects.requireNonNullElse(versionByStart.floorKey(tsNanos), Long.MIN_VALUE);
      String version = versionByStart.get(startNanos);
      schedule =
          version == null
              ? null
              : byStart.computeIfAbsent(startNanos, start -> load.apply(version, start));
      fromNanos = startNanos;
      toNanos = nextChangeAfter(tsNanos);
      if (byStart.size() > HELD && byStart.firstKey() < fromNanos) {
        byStart.pollFirstEntry();
      }
    }
    return schedule;
  }

  @Override
  public long nextChangeAfter(long tsNanos) {
    return Objects.requireNonNullElse(versionByStart.higherKey(tsNanos), Long.MAX_VALUE);
  }
}
