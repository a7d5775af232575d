package rebateadvisor.app.web.view;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.solver.model.InvalidInputException;

/** The alerts that stand, and the latest raisings and clearings. Thread-safe. */
public final class AlertLog {
  private static final int MAX_RECENT = 500;

  private final Map<String, Alert> standing = new LinkedHashMap<>();
  private final Deque<Alert> recent = new ArrayDeque<>();

  /** An instance adds its own alerts at once, and they come again from the topic. */
  public synchronized void add(Alert alert) {
    if (Stream.of(
            alert.ts(),
            alert.kind(),
            alert.state(),
            alert.severity(),
            alert.book(),
            alert.subject(),
            alert.message())
        .anyMatch(Objects::isNull)) {
      throw new InvalidInputException("an alert lacks a field");
    }
    if (recent.contains(alert)) {
      return;
    }
    standing.remove(alert.key());
    if (alert.state() == Alert.State.RAISED) {
      standing.put(alert.key(), alert);
    }
    recent.addFirst(alert);
    if (recent.size() > MAX_RECENT) {
      recent.removeLast();
    }
  }

  /** The most severe first, and among equals the newest. */
  public synchronized List<Alert> standing() {
    List<Alert> alerts = new ArrayList<>(standing.values());
    Collections.reverse(alerts);
    alerts.sort(Comparator.comparing(Alert::severity).reversed());
    return alerts;
  }

  /** Newest first. */
  public synchronized List<Alert> recent() {
    return List.copyOf(recent);
  }
}
