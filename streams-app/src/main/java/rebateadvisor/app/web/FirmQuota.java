package rebateadvisor.app.web;

import java.util.HashMap;
import java.util.Map;
import rebateadvisor.app.web.token.TokenOwner;

/** Counts what firms hold of something scarce, so that none can take it all. Thread-safe. */
final class FirmQuota {
  private final int mostEach;
  private final int mostInAll;
  private final Map<TokenOwner, Integer> heldByFirm = new HashMap<>();
  private int held;

  FirmQuota(int mostEach, int mostInAll) {
    this.mostEach = mostEach;
    this.mostInAll = mostInAll;
  }

  /** False if she, or all firms together, have their fill. */
  synchronized boolean take(TokenOwner firm) {
    if (held == mostInAll || heldByFirm.getOrDefault(firm, 0) == mostEach) {
      return false;
    }
    heldByFirm.merge(firm, 1, Integer::sum);
    held++;
    return true;
  }

  synchronized void giveBack(TokenOwner firm) {
    heldByFirm.computeIfPresent(firm, (unused, count) -> count == 1 ? null : count - 1);
    held--;
  }
}
