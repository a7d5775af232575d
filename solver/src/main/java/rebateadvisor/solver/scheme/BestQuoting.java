package rebateadvisor.solver.scheme;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.RiskLimit;

/**
 * The quotes of a maker who takes the better regime everywhere: the suprema of Eq. 26. If the model
 * leaves her free not to quote, that is a third choice.
 */
final class BestQuoting implements Quoting {
  private final MakerProblem problem;
  private final double[] running;
  private final boolean mayPull;

  /** By option, then level. */
  private final List<List<QuoteChoice>> choices = new ArrayList<>();

  BestQuoting(MakerProblem problem, Schedule schedule) {
    this.problem = problem;
    running = problem.penalty(RiskLimit::runningPenalty);
    mayPull = problem.model().book().rebate().kind().freeToQuote();
    int levels = problem.chain.levels();
    for (int i = 0; i < problem.options * levels; i++) {
      choices.add(new ArrayList<>());
    }
    Map<Cell, double[]> openBySide = new HashMap<>();
    for (Cell cell : problem.model().book().cells()) {
      double[] open =
          openBySide.computeIfAbsent(new Cell(cell.option(), cell.side(), 1), this::openRow);
      choices
          .get(cell.option() * levels + problem.chain.level(cell))
          .add(new QuoteChoice(problem, cell, schedule, open));
    }
  }

  @Override
  public void addTo(double[] out, double seconds, double[] phi, int state) {
    RowLayout layout = problem.layout;
    SpreadChain chain = problem.chain;
    layout.addScaled(out, seconds, running);
    for (int option = 0; option < problem.options; option++) {
      for (QuoteChoice choice : choices.get(option * chain.levels() + chain.level(state, option))) {
        if (mayPull) {
          choice.addBestOrNothing(out, seconds, phi, layout.from, layout.to);
        } else {
          problem.lanes.addBetter(out, seconds, phi, choice, layout.from, layout.to);
        }
      }
    }
  }

  private double[] openRow(Cell cell) {
    double[] open = problem.layout.newRow();
    for (int node : problem.openNodes(cell)) {
      open[problem.layout.index(node)] = 1;
    }
    return open;
  }
}
