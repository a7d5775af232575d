package rebateadvisor.app.ledger;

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
final class MinuteSigns {
  static final int MAX_EXAMPLES = 3;

  /** Where something is asked of her: time at the best, and time away from it by her own act. */
  @JsonProperty("present_nanos")
  long presentNanos;

  @JsonProperty("withdrawn_nanos")
  long withdrawnNanos;

  @JsonProperty("paid_nanos")
  long paidNanos;

  @JsonProperty("unseen_nanos")
  long unseenNanos;

  @JsonProperty("behind_nanos")
  long behindNanos;

  @JsonProperty("behind_charged_nanos")
  long behindChargedNanos;

  /** In price points per lot. */
  @JsonProperty("charges_avoided")
  double chargesAvoided;

  @JsonProperty("expected_fills")
  double expectedFills;

  @JsonProperty("fills")
  int fills;

  @JsonProperty("orders")
  int orders;

  @JsonProperty("blinks")
  int blinks;

  /** The trades that could have met her, at most one a second. */
  @JsonProperty("trades")
  int trades;

  @JsonProperty("away")
  Examples away = new Examples();

  @JsonProperty("through")
  Examples through = new Examples();

  @JsonProperty("self_trades")
  Examples selfTrades = new Examples();

  /**
   * Her quote and the feed's, when she was first unseen or first behind where the touch is charged.
   */
  @JsonProperty("quotes")
  List<String> quotes = List.of();

  /** A count of events, and the first few as JSON. */
  @JsonInclude(JsonInclude.Include.NON_DEFAULT)
  static final class Examples {
    @JsonProperty("count")
    int count;

    @JsonProperty("events")
    List<String> events = new ArrayList<>();

    void add(Event event) {
      if (count++ < MAX_EXAMPLES) {
        events.add(EventJson.text(event));
      }
    }
  }

  void hold(SideReading reading, boolean withdrawn, long nanos) {
    if (!reading.free()) {
      presentNanos += reading.claimsBest() ? nanos : 0;
      withdrawnNanos += withdrawn ? nanos : 0;
    }
    if (reading.terms().earns()) {
      paidNanos += nanos;
      expectedFills += reading.fillsPerSecond() * (double) nanos / 1e9;
    }
    if (reading.place() == SideReading.Place.UNSEEN) {
      unseenNanos += nanos;
    }
    if (reading.place() == SideReading.Place.BEHIND) {
      behindNanos += nanos;
      if (reading.touchRate() < 0) {
        behindChargedNanos += nanos;
        chargesAvoided -= reading.touchRate() * (double) nanos / 1e9;
      }
    }
  }
}
