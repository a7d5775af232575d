package rebateadvisor.app.ledger.surveillance;

import com.fasterxml.jackson.annotation.JsonInclude;

/**
 * What surveillance counts in one minute of how a maker steers her position, where that pays her
 * more than being flat. Her own moves are those not made by a fill of her resting quote. Stored as
 * JSON, field by field.
 */
@JsonInclude(JsonInclude.Include.NON_DEFAULT)
public final class HedgeSigns {

  /** Time in which she was advised to hedge, and her own moves toward flat. */
  public long advisedNanos;

  public int hedges;

  /** Her own moves away from flat. */
  public int movesOut;
}
