package rebateadvisor.app.ledger;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.state.StoredJson;

/**
 * What the live ledger has received for one book's day. It is kept on {@code rebate.status}, and
 * tells whether a settlement is stale.
 *
 * @param revision grows whenever an event arrives that a settlement made until then would have
 *     needed
 * @param makerQuotes how many the ledger has taken at their own time, so the input topics must hold
 *     no fewer
 * @param lateMakers whose own quotes or reports of positions came after the ledger had passed their
 *     time
 * @param traded whether a market event has arrived; null if an earlier release began the day
 * @param tied the numbers of the day's checkpoints at which a run may neither start nor end, as a
 *     late event, a bust or a copy lies across them; null likewise
 */
public record DayInput(
    String book,
    long fromNanos,
    long toNanos,
    long revision,
    long makerQuotes,
    Set<String> lateMakers,
    @Nullable Boolean traded,
    @Nullable List<Integer> tied) {
  public static final StoredJson<DayInput> FORMAT = StoredJson.of("day input", DayInput.class);
  public static final String KEY_PREFIX = "input|";

  public String key() {
    return KEY_PREFIX + book + "|" + fromNanos;
  }
}
