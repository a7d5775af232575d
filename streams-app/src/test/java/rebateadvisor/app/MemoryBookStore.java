package rebateadvisor.app;

import java.util.Map;
import java.util.TreeMap;
import rebateadvisor.app.state.BookStore;

/** A store in the heap, which a second object can be built from as if after a restart. */
public final class MemoryBookStore implements BookStore {
  public final Map<String, byte[]> entries = new TreeMap<>();

  @Override
  public byte[] get(String name) {
    return entries.get(name);
  }

  @Override
  public void put(String name, byte[] value) {
    entries.compute(name, (unused, earlier) -> value);
  }
}
