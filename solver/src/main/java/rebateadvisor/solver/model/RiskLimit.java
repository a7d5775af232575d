package rebateadvisor.solver.model;

import java.math.BigDecimal;

/**
 * How the maker treats one portfolio Greek (Eq. 11).
 *
 * @param limit the most that she holds, long or short
 * @param runningPenalty γ, in price points per second per squared unit
 * @param terminalPenalty γ′, in price points per squared unit at the horizon
 */
public record RiskLimit(BigDecimal limit, double runningPenalty, double terminalPenalty) {
  public RiskLimit {
    Rules.positive("limit", limit.doubleValue());
    Rules.notNegative("running_penalty", runningPenalty);
    Rules.notNegative("terminal_penalty", terminalPenalty);
    limit = limit.stripTrailingZeros();
  }
}
