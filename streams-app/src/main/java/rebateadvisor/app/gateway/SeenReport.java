package rebateadvisor.app.gateway;

import org.jspecify.annotations.Nullable;
import rebateadvisor.app.state.StoredJson;

/**
 * A message that has been applied, remembered so that a copy of it is not.
 *
 * @param number its place among the session's reports, from 0
 * @param fillId for a correction, the ExecID of the fill that it corrects
 * @param terms the price and size of a trade, which a true copy shares
 * @param tsNanos null if an earlier release stored it
 * @param order what an execution report left known of its order
 */
public record SeenReport(
    long number,
    String key,
    @Nullable String fillId,
    String terms,
    @Nullable Long tsNanos,
    @Nullable KnownOrder order) {
  public static final StoredJson<SeenReport> FORMAT = StoredJson.of("fix report", SeenReport.class);

  /**
   * An order, whether or not it is shown.
   *
   * @param name its maker, side and OrderID
   * @param filled the contracts that it has traded
   */
  public record KnownOrder(String name, String symbol, double filled) {}
}
