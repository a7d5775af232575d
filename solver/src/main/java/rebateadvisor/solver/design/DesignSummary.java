package rebateadvisor.solver.design;

import java.util.List;

/**
 * A design in a few figures.
 *
 * @param rows one for each option, open side, spread of two ticks or more, and risk node within the
 *     band; at one tick too if she is free not to quote
 * @param offTargetNodes the rows whose best response misses the target at some time or other
 *     spreads
 * @param largestMfr in price points per second; 0 when there are no rows
 * @param negativeQuotingGainShare the share of rows, from 0 to 1, where she would rather not quote
 * @param errorEstimate the largest estimated error of an MFR; 0 when the model gives the time steps
 */
public record DesignSummary(
    long rows,
    long offTargetNodes,
    long infeasibleRows,
    double largestMfr,
    double negativeQuotingGainShare,
    String scheme,
    int timeSteps,
    double errorEstimate,
    List<String> warnings) {
  public DesignSummary {
    warnings = List.copyOf(warnings);
  }

  /** Off target although every row is feasible. */
  public boolean failsVerification() {
    return offTargetNodes > 0 && infeasibleRows == 0;
  }
}
