package rebateadvisor.app.gateway;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A session's latest reports, by what identifies each. */
public final class SeenReports {
  public static final int CAPACITY = 200_000;

  private final Map<String, SeenReport> byKey = new LinkedHashMap<>();
  private final DropCopyOutput out;
  private long nextNumber;

  SeenReports(Collection<SeenReport> kept, DropCopyOutput out) {
    this.out = out;
    kept.stream().sorted(Comparator.comparingLong(SeenReport::number)).forEach(this::index);
  }

  @Nullable SeenReport find(String key) {
    return byKey.get(key);
  }

  void add(String key, @Nullable String fillId, String terms) {
    SeenReport report = new SeenReport(nextNumber, key, fillId, terms);
    index(report);
    out.store(report);
  }

  private void index(SeenReport report) {
    byKey.put(report.key(), report);
    nextNumber = report.number() + 1;
    if (byKey.size() > CAPACITY) {
      byKey.remove(byKey.keySet().iterator().next());
    }
  }
}
