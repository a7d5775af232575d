package rebateadvisor.app.input.ordering;

import java.util.function.Consumer;
import java.util.function.Predicate;
import rebateadvisor.app.input.PackedEvent;

/**
 * A buffer whose visitors are shown only some events. A visit that drops events drops the others
 * too.
 */
public record FilteredBuffer(EventBuffer all, Predicate<BufferedEvent> shown)
    implements EventBuffer {
  @Override
  public void open(Consumer<BufferedEvent> left) {
    all.open(left);
  }

  @Override
  public void add(long atNanos, PackedEvent packed) {
    all.add(atNanos, packed);
  }

  @Override
  public long size() {
    return all.size();
  }

  @Override
  public boolean visit(
      long fromNanos, long toNanos, boolean remove, Predicate<BufferedEvent> visitor) {
    return all.visit(
        fromNanos, toNanos, remove, event -> !shown.test(event) || visitor.test(event));
  }
}
