package rebateadvisor.app.input;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import rebateadvisor.solver.market.Event;

/**
 * Refuses a stray event that is stamped in the future, which would otherwise outrank the true
 * events after it and extend the time that is paid. Advice and the ledger each keep one for a book.
 *
 * <p>An event's <i>lead</i> is how far its stamp is ahead of when it was sent. A source's clock may
 * be steadily ahead, so only a lead that is over its usual one by more than the grace period is
 * refused, and the third such in a row shows that the clock has been moved. With leads of 0, 0, 50
 * and 0 seconds, the 50 is refused; with 0, 50, 50, 50, the first two are.
 */
public final class EarlyStamps {
  private static final int WITNESSES = 3;
  private static final long LEAST_ALLOWANCE_SECONDS = 2;
  private static final String MARKET = "";

  /** The leads of a source's last events that were taken, and how many were refused since. */
  public record History(
      @JsonProperty("lead_seconds") List<Long> leadSeconds, @JsonProperty("refused") int refused) {}

  private final Map<String, History> bySource;
  private final long allowanceSeconds;
  private final Runnable onChange;

  public EarlyStamps(Duration grace, Map<String, History> earlier, Runnable onChange) {
    bySource = new HashMap<>(earlier);
    allowanceSeconds = Math.max(LEAST_ALLOWANCE_SECONDS, grace.toSeconds());
    this.onChange = onChange;
  }

  public static long leadSeconds(Event event, long sentMillis) {
    return Math.max(0, (TimeUnit.NANOSECONDS.toMillis(event.tsNanos()) - sentMillis) / 1_000);
  }

  /** Notes the event, and says whether to refuse it. */
  public boolean refuses(Event event, long sentMillis) {
    // A fill neither stands nor moves a clock.
    if (event instanceof Event.Fill) {
      return false;
    }
    long lead = leadSeconds(event, sentMillis);
    String source =
        event instanceof Event.OfMaker own
            ? (own instanceof Event.Position ? "position " : "quote ") + own.maker()
            : MARKET;
    History own = bySource.get(source);
    History before = own != null ? own : bySource.get(MARKET);
    if (before == null) {
      return keep(source, new History(Collections.nCopies(WITNESSES, lead), 0));
    }
    List<Long> leads = before.leadSeconds;
    if (own != null && own.refused == 0 && Collections.frequency(leads, lead) == WITNESSES) {
      return false;
    }
    int refused = own == null ? 1 : own.refused + 1;
    return keep(
        source,
        lead > Collections.max(leads) + allowanceSeconds && refused < WITNESSES
            ? new History(leads, refused)
            : new History(List.of(leads.get(1), leads.get(2), lead), 0));
  }

  public Map<String, History> bySource() {
    return Collections.unmodifiableMap(bySource);
  }

  public void forget() {
    bySource.clear();
  }

  private boolean keep(String source, History history) {
    bySource.put(source, history);
    onChange.run();
    return history.refused > 0;
  }
}
