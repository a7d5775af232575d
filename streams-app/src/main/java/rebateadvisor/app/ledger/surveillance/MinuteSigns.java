package rebateadvisor.app.ledger.surveillance;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.ArrayList;
import java.util.List;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;

/**
 * What surveillance counts in one minute, for a maker on one side of one option. Stored as JSON,
 * field by field.
 */
@JsonInclude(JsonInclude.Include.NON_DEFAULT)
public final class MinuteSigns {
  public static final int MAX_EXAMPLES = 3;

  /** Where something is asked of her: time at the best, and time away from it by her own act. */
  public long presentNanos;

  public long withdrawnNanos;
  public long paidNanos;
  public long unseenNanos;
  public long behindNanos;
  public long behindChargedNanos;

  /** In price points per lot. */
  public double chargesAvoided;

  public double expectedFills;
  public int fills;
  public int orders;
  public int blinks;

  /** The trades that could have met her, at most one a second. */
  public int trades;

  public Examples away = new Examples();
  public Examples through = new Examples();
  public Examples selfTrades = new Examples();

  /**
   * Her quote and the feed's, when she was first unseen or first behind where the touch is charged.
   */
  public List<String> quotes = List.of();

  /** A count of events, and the first few as JSON. */
  @JsonInclude(JsonInclude.Include.NON_DEFAULT)
  public static final class Examples {
    public int count;
    public List<String> events = new ArrayList<>();

    public void add(Event event) {
      if (count++ < MAX_EXAMPLES) {
        events.add(EventJson.text(event));
      }
    }
  }
}
