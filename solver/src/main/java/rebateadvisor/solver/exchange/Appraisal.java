package rebateadvisor.solver.exchange;

import rebateadvisor.solver.model.Rules;
import rebateadvisor.solver.scheme.MakerProblem;
import rebateadvisor.solver.scheme.Schedule;
import rebateadvisor.solver.scheme.TimeGrid;

/**
 * What a schedule is worth to the exchange over the maker's horizon, when she starts flat, the
 * spreads start at their long-run shares, and she follows her best response at every time.
 *
 * @param certaintyEquivalent the sure sum of money with the same exponential utility as her fees
 *     less her rebates
 * @param mean over the horizon
 */
public record Appraisal(double certaintyEquivalent, double horizonSeconds, Performance mean) {
  /**
   * Solves her problem under a schedule, and values the result.
   *
   * @param riskAversion η, per unit of money; 0 values by the mean
   */
  public static Appraisal of(
      MakerProblem problem, Schedule schedule, TimeGrid time, double riskAversion, int threads) {
    Rules.notNegative("the risk aversion", riskAversion);
    BackwardEquation equation = new BackwardEquation(problem, schedule, riskAversion);
    problem.respond(schedule, time, threads, equation);
    return equation.appraisal();
  }

  /** Expected money over the horizon. */
  public double fees() {
    return mean.feesPerSecond() * horizonSeconds;
  }

  /** Expected money over the horizon. */
  public double rebates() {
    return mean.rebatesPerSecond() * horizonSeconds;
  }
}
