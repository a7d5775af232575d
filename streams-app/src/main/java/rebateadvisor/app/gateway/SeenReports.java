package rebateadvisor.app.gateway;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A session's latest reports, by what identifies each. */
public final class SeenReports {
  public static final int CAPACITY = 200_000;

  private final Map<String, SeenReport> byKey = new LinkedHashMap<>();
  private final Map<String, SeenReport> byOrder = new HashMap<>();
  private final DropCopyOutput out;
  private long nextNumber;

  SeenReports(Collection<SeenReport> kept, DropCopyOutput out) {
    this.out = out;
    kept.stream().sorted(Comparator.comparingLong(SeenReport::number)).forEach(this::index);
  }

  @Nullable SeenReport find(String key) {
    return byKey.get(key);
  }

  SeenReport.@Nullable KnownOrder order(String name) {
    SeenReport latest = byOrder.get(name);
    return latest == null ? null : latest.order();
  }

  /** The latest that matches. It looks at all of them, so keep it for rare messages. */
  @Nullable SeenReport search(Predicate<SeenReport> test) {
    return byKey.values().stream().filter(test).reduce((earlier, later) -> later).orElse(null);
  }

  void add(String key, String terms, long tsNanos) {
    add(key, null, terms, tsNanos, null);
  }

  void add(
      String key,
      @Nullable String fillId,
      String terms,
      long tsNanos,
      SeenReport.@Nullable KnownOrder order) {
    SeenReport report = new SeenReport(nextNumber, key, fillId, terms, tsNanos, order);
    index(report);
    out.store(report);
  }

  private void index(SeenReport report) {
    forget(byKey.get(report.key()));
    byKey.put(report.key(), report);
    if (report.order() != null) {
      byOrder.put(report.order().name(), report);
    }
    nextNumber = report.number() + 1;
    if (byKey.size() > CAPACITY) {
      forget(byKey.values().iterator().next());
    }
  }

  private void forget(@Nullable SeenReport report) {
    if (report != null) {
      byKey.remove(report.key());
      if (report.order() != null) {
        byOrder.remove(report.order().name(), report);
      }
    }
  }
}
