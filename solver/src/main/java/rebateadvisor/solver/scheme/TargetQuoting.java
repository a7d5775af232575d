package rebateadvisor.solver.scheme;

import java.util.Arrays;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.RiskLimit;

/** The quotes of a maker who follows the targets (Eq. 35), which makes the terms linear in φ. */
final class TargetQuoting implements Quoting {
  private final MakerProblem problem;

  /** By stride and level. */
  private final StrideRates[][] fillRates;

  /** By state: everything that does not depend on φ. */
  private final double[][] income;

  TargetQuoting(MakerProblem problem, Targets targets, Schedule schedule) {
    this.problem = problem;
    RowLayout layout = problem.layout;
    SpreadChain chain = problem.chain;
    Strides strides = problem.strides;
    fillRates = new StrideRates[strides.groups()][chain.levels()];
    for (int group = 0; group < fillRates.length; group++) {
      int length = strides.length(group);
      Arrays.setAll(
          fillRates[group], level -> new StrideRates(length, layout.newRow(), layout.newRow()));
    }
    double[][][] gains = new double[problem.options][chain.levels()][layout.length()];
    for (Cell cell : problem.model().book().cells()) {
      QuoteIncome quote = QuoteIncome.of(problem.model(), cell);
      double weight = chain.weight(cell);
      StrideRates both = fillRates[strides.groupOf(cell)][chain.level(cell)];
      double[] rate = strides.shift(cell) >= 0 ? both.up() : both.down();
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
    boolean pair = fillRates.length >= 2;
    if (pair) {
      problem.lanes.addIncomeAndFills(
          out,
          seconds,
          phi,
          income[state],
          rates(state, 0),
          rates(state, 1),
          layout.from,
          layout.to);
    } else {
      layout.addScaled(out, seconds, income[state]);
    }
    for (int group = pair ? 2 : 0; group < fillRates.length; group++) {
      problem.lanes.addFills(out, seconds, phi, rates(state, group), layout.from, layout.to);
    }
  }

  private StrideRates rates(int state, int group) {
    return fillRates[group][problem.strides.level(state, group)];
  }
}
