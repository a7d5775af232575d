package rebateadvisor.app.ledger.surveillance;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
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
  @JsonProperty("present_nanos")
  public long presentNanos;

  @JsonProperty("withdrawn_nanos")
  public long withdrawnNanos;

  @JsonProperty("paid_nanos")
  public long paidNanos;

  @JsonProperty("unseen_nanos")
  public long unseenNanos;

  @JsonProperty("behind_nanos")
  public long behindNanos;

  @JsonProperty("behind_charged_nanos")
  public long behindChargedNanos;

  /** In price points per lot. */
  @JsonProperty("charges_avoided")
  public double chargesAvoided;

  @JsonProperty("expected_fills")
  public double expectedFills;

  @JsonProperty("fills")
  public int fills;

  @JsonProperty("orders")
  public int orders;

  @JsonProperty("blinks")
  public int blinks;

  /** The trades that could have met her, at most one a second. */
  @JsonProperty("trades")
  public int trades;

  @JsonProperty("away")
  public Examples away = new Examples();

  @JsonProperty("through")
  public Examples through = new Examples();

  @JsonProperty("self_trades")
  public Examples selfTrades = new Examples();

  /**
   * Her quote and the feed's, when she was first unseen or first behind where the touch is charged.
   */
  @JsonProperty("quotes")
  public List<String> quotes = List.of();

  /** A count of events, and the first few as JSON. */
  @JsonInclude(JsonInclude.Include.NON_DEFAULT)
  public static final class Examples {
    @JsonProperty("count")
    public int count;

    @JsonProperty("events")
    public List<String> events = new ArrayList<>();

    public void add(Event event) {
      if (count++ < MAX_EXAMPLES) {
        events.add(EventJson.text(event));
      }
    }
  }
}
