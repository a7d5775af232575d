package rebateadvisor.solver.scheme;

import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;

/** One cell's two regimes as rows of coefficients, weighted by the cell's share of its level. */
final class QuoteChoice {
  final int shift;
  final double touchRate;
  final double improveRate;
  final double[] touchGain;
  final double[] improveGain;

  /** 1 where the side is open, else 0. */
  final double[] open;

  QuoteChoice(MakerProblem problem, Cell cell, Schedule schedule, double[] open) {
    this.open = open;
    RowLayout layout = problem.layout;
    QuoteIncome quote = QuoteIncome.of(problem.model(), cell);
    double weight = problem.chain.weight(cell);
    // A one-tick spread cannot be improved, so both of its choices are the touch.
    Regime inner = cell.spreadTicks() > 1 ? Regime.IMPROVE : Regime.TOUCH;
    shift = cell.side().lotsPerFill() * layout.grid.shift(cell.option());
    touchRate = weight * quote.fills().touchPerSecond();
    improveRate = weight * quote.fills().perSecond(inner);
    touchGain = layout.newRow();
    improveGain = layout.newRow();
    for (int node : problem.openNodes(cell)) {
      int i = layout.index(node);
      touchGain[i] =
          weight
              * (quote.perSecond(Regime.TOUCH, 0)
                  + schedule.rebatePerSecond(cell, node, Regime.TOUCH));
      improveGain[i] =
          weight * (quote.perSecond(inner, 0) + schedule.rebatePerSecond(cell, node, inner));
    }
  }

  /** {@link Lanes#addBetter} for a maker who pulls a quote that would lose. */
  void addBestOrNothing(double[] out, double scale, double[] phi, int from, int to) {
    for (int i = from; i < to; i++) {
      double change = phi[i + shift] - phi[i];
      double touch = change * touchRate + touchGain[i];
      double improve = change * improveRate + improveGain[i];
      double best = touch < improve ? improve : touch;
      if (best > 0) {
        out[i] += best * open[i] * scale;
      }
    }
  }
}
