package rebateadvisor.app.web.view;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The newest advice for each maker and option, as {@code rebate.advice} has it, so that any
 * instance can stream any firm's. A follower's thread writes it. Thread-safe.
 */
public final class LatestAdvice {
  /** No name can hold this, as its quotes would be escaped. */
  private static final String RETIRED = "\"status\":\"retired\"";

  private final Map<String, Map<String, AdviceRecord>> recordsByMaker = new HashMap<>();
  private final Map<String, List<Consumer<AdviceRecord>>> listenersByMaker = new HashMap<>();
  private volatile boolean caughtUp;

  /**
   * Takes one record.
   *
   * @param value null for a tombstone
   */
  public synchronized void accept(String key, byte @Nullable [] value) {
    String maker = key.substring(0, Math.max(0, key.lastIndexOf('|')));
    Map<String, AdviceRecord> records =
        recordsByMaker.computeIfAbsent(maker, unused -> new HashMap<>());
    if (value != null) {
      AdviceRecord record = new AdviceRecord(key, value);
      records.put(key, record);
      listenersByMaker.getOrDefault(maker, List.of()).forEach(listener -> listener.accept(record));
    }
    // Options are retired every day, and would pile up.
    if (value == null || new String(value, ISO_8859_1).contains(RETIRED)) {
      records.remove(key);
    }
    if (records.isEmpty()) {
      recordsByMaker.remove(maker);
    }
  }

  /** Hands over these makers' advice as it stands, then each change. The listener must not wait. */
  public synchronized void follow(List<String> makers, Consumer<AdviceRecord> listener) {
    for (String maker : makers) {
      recordsByMaker.getOrDefault(maker, Map.of()).values().forEach(listener);
      listenersByMaker.computeIfAbsent(maker, unused -> new ArrayList<>()).add(listener);
    }
  }

  public synchronized void leave(List<String> makers, Consumer<AdviceRecord> listener) {
    for (String maker : makers) {
      listenersByMaker.computeIfPresent(
          maker,
          (unused, listeners) -> {
            listeners.remove(listener);
            return listeners.isEmpty() ? null : listeners;
          });
    }
  }

  public void setCaughtUp(boolean caughtUp) {
    this.caughtUp = caughtUp;
  }

  /**
   * False while the topic's past is being read, or it cannot be read, so that the advice is old.
   */
  public boolean caughtUp() {
    return caughtUp;
  }
}
