package rebateadvisor.app.ledger.surveillance;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;

/**
 * What surveillance counts in one minute, for a maker on one side of one option. Stored as JSON,
 * field by field.
 */
@JsonInclude(JsonInclude.Include.NON_DEFAULT)
public final class MinuteSigns {
  public static final int MAX_EXAMPLES = 3;
  private static final int MAX_FIRMS = 64;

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

  /**
   * The contracts of those fills, up to a lot each: in all, the most in one, and by the firm on the
   * other side.
   */
  public double contracts;

  public double largestFill;

  public Map<String, Double> contractsByFirm = Map.of();
  public int orders;
  public int blinks;

  /** The trades that could have met her, at most one a second unless a larger one follows. */
  public int trades;

  /**
   * Those trades, and the ones at which she was away, counted up to a lot each, so that small fills
   * cannot hide large misses.
   */
  public double tradeLots;

  public double awayLots;

  public Examples away = new Examples();
  public Examples through = new Examples();
  public Examples selfTrades = new Examples();

  /**
   * Her quote and the feed's, when she was first unseen or first behind where the touch is charged.
   */
  public List<String> quotes = List.of();

  /** Counts a fill of her resting order. The firm is null if the venue did not name one. */
  public void addFill(double size, @Nullable String firm) {
    fills++;
    contracts += size;
    largestFill = Math.max(largestFill, size);
    if (firm != null && (contractsByFirm.size() < MAX_FIRMS || contractsByFirm.containsKey(firm))) {
      contractsByFirm = new TreeMap<>(contractsByFirm);
      contractsByFirm.merge(firm, size, Double::sum);
    }
  }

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
