package rebateadvisor.app.ledger.past;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.TablesTimeline;
import rebateadvisor.app.models.ModelPeriod;
import rebateadvisor.app.models.catalog.ServedBook;

/**
 * The models that paid in one book, with their tables. Each is opened when it is first needed. For
 * one thread.
 */
public final class PastTables implements TablesTimeline, AutoCloseable {
  private final NavigableMap<Long, Optional<String>> versionByStart = new TreeMap<>();
  private final Function<String, ServedBook> open;
  private final Map<String, ServedBook> opened = new HashMap<>();

  /** The last answer, and the times between which it holds. */
  private @Nullable ServedBook served;

  private long fromNanos;
  private long toNanos;

  /** {@code open} gives a version's tables, with a reference that this object closes. */
  public PastTables(List<ModelPeriod> periods, Function<String, ServedBook> open) {
    periods.forEach(
        period -> versionByStart.put(period.fromNanos(), Optional.ofNullable(period.version())));
    this.open = open;
  }

  @Override
  public @Nullable ServedBook at(long tsNanos) {
    if (tsNanos < fromNanos || tsNanos >= toNanos) {
      Map.Entry<Long, Optional<String>> period = versionByStart.floorEntry(tsNanos);
      served =
          period == null
              ? null
              : period
                  .getValue()
                  .map(version -> opened.computeIfAbsent(version, open))
                  .orElse(null);
      fromNanos = period == null ? Long.MIN_VALUE : period.getKey();
      toNanos = Objects.requireNonNullElse(versionByStart.higherKey(tsNanos), Long.MAX_VALUE);
    }
    return served;
  }

  @Override
  public long nextChangeAfter(long tsNanos) {
    at(tsNanos);
    return toNanos;
  }

  @Override
  public void close() {
    opened.values().forEach(book -> book.tables().close());
    opened.clear();
  }
}
