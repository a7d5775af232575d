package rebateadvisor.app.service;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.alert.AlertKind;

/**
 * The alerts about this instance itself, whose name is their subject. Each is raised once and
 * cleared once, and none outlasts the instance: closing clears them, and starting clears what a
 * killed instance of the same name left. Any thread may call it.
 */
final class InstanceAlerts implements AutoCloseable {

  private static final Set<AlertKind> KINDS =
      Set.of(
          AlertKind.LEDGER_STALLED,
          AlertKind.TABLES_FAILED,
          AlertKind.REJECTS_RISING,
          AlertKind.TOPIC_UNSAFE,
          AlertKind.MONTH_OVER_BUDGET,
          AlertKind.DAY_UNSETTLED,
          AlertKind.SETTINGS_DIFFER);

  private record Key(AlertKind kind, String book) {}

  private final String instance;
  private final Consumer<Alert> out;
  private final Map<Key, String> standing = new LinkedHashMap<>();

  InstanceAlerts(String instance, Consumer<Alert> out) {
    this.instance = instance;
    this.out = out;
  }

  /** A name that no other running instance has, and that a restart keeps even with no state. */
  static String nameOf(int httpPort) {
    try {
      return InetAddress.getLocalHost().getHostName() + ":" + httpPort;
    } catch (UnknownHostException e) {
      return "localhost:" + httpPort;
    }
  }

  /** Clears those of the standing alerts that an earlier instance of this name left. */
  synchronized void clearLeftovers(List<Alert> found) {
    for (Alert alert : found) {
      Key key = new Key(alert.kind(), alert.book());
      if (instance.equals(alert.subject())
          && KINDS.contains(alert.kind())
          && !standing.containsKey(key)) {
        tell(key, Alert.State.CLEARED, alert.message());
      }
    }
  }

  /** False if it already stands. */
  synchronized boolean raise(AlertKind kind, String book, String message) {
    Key key = new Key(kind, book);
    boolean fresh = standing.putIfAbsent(key, message) == null;
    if (fresh) {
      tell(key, Alert.State.RAISED, message);
    }
    return fresh;
  }

  synchronized void clear(AlertKind kind, String book) {
    Key key = new Key(kind, book);
    String message = standing.remove(key);
    if (message != null) {
      tell(key, Alert.State.CLEARED, message);
    }
  }

  synchronized boolean stands(AlertKind kind, String book) {
    return standing.containsKey(new Key(kind, book));
  }

  synchronized long count(AlertKind kind) {
    return standing.keySet().stream().filter(key -> key.kind == kind).count();
  }

  private void tell(Key key, Alert.State state, String message) {
    String now = Instant.now().toString();
    out.accept(new Alert(now, key.kind, state, key.kind.severity(), key.book, instance, message));
  }

  @Override
  public synchronized void close() {
    List.copyOf(standing.keySet()).forEach(key -> clear(key.kind, key.book));
  }
}
