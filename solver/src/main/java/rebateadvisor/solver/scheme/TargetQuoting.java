package rebateadvisor.solver.scheme;

import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.RiskLimit;
import rebateadvisor.solver.model.Side;

/** The quotes of a maker who follows the targets (Eq. 35), which makes the terms linear in φ. */
final class TargetQuoting implements Quoting {
  private final MakerProblem problem;

  /** By side, option and level. */
  private final double[][][][] fillRates;

  /** By state: everything that does not depend on φ. */
  private final double[][] income;

  TargetQuoting(MakerProblem problem, Targets targets, Schedule schedule) {
    this.problem = problem;
    RowLayout layout = problem.layout;
    SpreadChain chain = problem.chain;
    fillRates = new double[2][problem.options][chain.levels()][layout.length()];
    double[][][] gains = new double[problem.options][chain.levels()][layout.length()];
    for (Cell cell : problem.model().book().cells()) {
      QuoteIncome quote = QuoteIncome.of(problem.model(), cell);
      double weight = chain.weight(cell);
      double[] rate = fillRates[cell.side().ordinal()][cell.option()][chain.level(cell)];
      double[] gain = gains[cell.option()][chain.level(cell)];
      for (int node : problem.openNodes(cell)) {
        Regime target = targets.at(cell, node);
        rate[layout.index(node)] += weight * quote.fills().perSecond(target);
        gain[layout.index(node)] +=
            weight * (quote.perSecond(target, 0) + schedule.rebatePerSecond(cell, node, target));
      }
    }
    income = new double[chain.states()][];
    double[] running = problem.penalty(RiskLimit::runningPenalty);
    for (int state = 0; state < income.length; state++) {
      income[state] = running.clone();
      for (int option = 0; option < problem.options; option++) {
        layout.addScaled(income[state], 1, gains[option][chain.level(state, option)]);
      }
    }
  }

  @Override
  public void addTo(double[] out, double seconds, double[] phi, int state) {
    RowLayout layout = problem.layout;
    layout.addScaled(out, seconds, income[state]);
    for (int option = 0; option < problem.options; option++) {
      int level = problem.chain.level(state, option);
      double[] bid = fillRates[Side.BID.ordinal()][option][level];
      double[] ask = fillRates[Side.ASK.ordinal()][option][level];
      problem.lanes.addFills(
          out, seconds, phi, layout.grid.shift(option), bid, ask, layout.from, layout.to);
    }
  }
}
