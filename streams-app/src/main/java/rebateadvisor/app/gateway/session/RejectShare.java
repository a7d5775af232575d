package rebateadvisor.app.gateway.session;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import rebateadvisor.app.gateway.DropCopy;

/** Says when most of a session's latest messages about makers could not be read. */
final class RejectShare {
  private static final int LATEST = 50;
  private static final int LEAST_JUDGED = 5;

  private final Deque<Boolean> rejected = new ArrayDeque<>();
  private boolean high;

  RejectShare(boolean high) {
    this.high = high;
  }

  /** Says whether {@link #isHigh} has changed. It is high from over half until under a tenth. */
  boolean add(DropCopy.Effect effect) {
    if (effect == DropCopy.Effect.IGNORED) {
      return false;
    }
    rejected.add(effect == DropCopy.Effect.REJECTED);
    if (rejected.size() > LATEST) {
      rejected.remove();
    }
    int count = Collections.frequency(rejected, true);
    boolean changes =
        high
            ? rejected.size() >= LEAST_JUDGED && 10 * count < rejected.size()
            : count >= LEAST_JUDGED && 2 * count > rejected.size();
    high ^= changes;
    return changes;
  }

  boolean isHigh() {
    return high;
  }
}
