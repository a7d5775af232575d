package rebateadvisor.precompute.marketdata.rows;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;

/**
 * Trades with the same time and terms, counted by the source that gave them. Those of one source
 * all count, so of two sources the one with more of them decides.
 */
public final class EqualTrades<S> {
  private final Map<S, Integer> countBySource = new HashMap<>(4);

  /** Counts one more, and says whether another source has given it already. */
  public boolean isRepeat(S source) {
    int given = countBySource.isEmpty() ? 0 : Collections.max(countBySource.values());
    return countBySource.merge(source, 1, Integer::sum) <= given;
  }
}
