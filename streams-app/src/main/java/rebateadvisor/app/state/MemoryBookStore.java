package rebateadvisor.app.state;

import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A store in the heap, for rules that run over the past. */
public final class MemoryBookStore implements BookStore {
  public final Map<String, byte[]> entries = new TreeMap<>();

  @Override
  public byte @Nullable [] get(String name) {
    return entries.get(name);
  }

  @Override
  public void put(String name, byte @Nullable [] value) {
    entries.compute(name, (unused, earlier) -> value);
  }
}
