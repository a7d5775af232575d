package rebateadvisor.solver.scheme;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.RiskLimit;

/**
 * {@link BestQuoting} for a model with one spread state, at a cost that does not grow with the
 * number of options. For one sweep, on one thread.
 *
 * <p>A <i>move</i> is a pair of nodes one stride apart. All the cells whose fills make it, either
 * way, choose their regimes by one number: how much the move changes φ. So their summed fill rates
 * and pay are kept with the range of that number in which they hold, and are found again only when
 * it leaves the range, which is seldom.
 */
final class ChainQuoting implements Quoting {
  private static final Regime[] REGIMES = Regime.values();

  private final MakerProblem problem;
  private final RowLayout layout;
  private final Schedule schedule;
  private final List<Stride> strides = new ArrayList<>();
  private final int[] nodeOfIndex;
  private final double[] penalty;
  private final double[] income;
  private final BitSet staleIncome = new BitSet();
  private final double[] pay = new double[REGIMES.length];

  /**
   * One cell's open regimes, with their fills per second and what a second earns before rebates.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Choice(
      Cell cell, double weight, Regime[] regimes, double[] fills, double[] earnings) {}

  /**
   * The moves of one length. Ranges are by the lower end of a move, rates and pay by where she is.
   */
  private final class Stride {
    final List<Choice> upward = new ArrayList<>();
    final List<Choice> downward = new ArrayList<>();
    final StrideRates rates;
    final double[] upwardPay = layout.newRow();
    final double[] downwardPay = layout.newRow();
    final double[] least = layout.newRow();
    final double[] most = layout.newRow();

    Stride(int length) {
      rates = new StrideRates(length, layout.newRow(), layout.newRow());
      for (int i = layout.from; i < layout.to; i++) {
        // A move starts with an empty range, and anything else with one that cannot be left.
        boolean move = nodeOfIndex[i] >= 0 && nodeOfIndex[i + length] >= 0;
        least[i] = move ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
        most[i] = -least[i];
      }
    }
  }

  ChainQuoting(MakerProblem problem, Schedule schedule) {
    this.problem = problem;
    this.schedule = schedule;
    layout = problem.layout;
    penalty = problem.penalty(RiskLimit::runningPenalty);
    income = penalty.clone();
    nodeOfIndex = new int[layout.length()];
    Arrays.fill(nodeOfIndex, -1);
    for (int node = 0; node < layout.grid.nodes(); node++) {
      nodeOfIndex[layout.index(node)] = node;
    }
    for (int group = 0; group < problem.strides.groups(); group++) {
      strides.add(new Stride(problem.strides.length(group)));
    }
    for (Cell cell : problem.model().book().cells()) {
      Stride stride = strides.get(problem.strides.groupOf(cell));
      (problem.strides.shift(cell) >= 0 ? stride.upward : stride.downward).add(choice(cell));
    }
  }

  private Choice choice(Cell cell) {
    boolean mayPull = problem.model().book().rebate().kind().freeToQuote();
    Regime[] regimes =
        Arrays.stream(REGIMES)
            .filter(
                regime ->
                    regime == Regime.TOUCH
                        || (regime == Regime.IMPROVE ? cell.spreadTicks() > 1 : mayPull))
            .toArray(Regime[]::new);
    QuoteIncome quote = problem.income(cell);
    return new Choice(
        cell,
        problem.chain.weight(cell),
        regimes,
        Arrays.stream(regimes).mapToDouble(quote.fills()::perSecond).toArray(),
        Arrays.stream(regimes).mapToDouble(regime -> quote.perSecond(regime, 0)).toArray());
  }

  @Override
  public void addTo(double[] out, double seconds, double[] phi, int state) {
    for (Stride stride : strides) {
      chooseWhereChanged(stride, phi);
      problem.lanes.addFills(out, seconds, phi, stride.rates, layout.from, layout.to);
    }
    // Summed afresh, as adding the changes would gather rounding.
    for (int i = staleIncome.nextSetBit(0); i >= 0; i = staleIncome.nextSetBit(i + 1)) {
      double sum = penalty[i];
      for (Stride stride : strides) {
        sum += stride.upwardPay[i] + stride.downwardPay[i];
      }
      income[i] = sum;
    }
    staleIncome.clear();
    layout.addScaled(out, seconds, income);
  }

  private void chooseWhereChanged(Stride stride, double[] phi) {
    int length = stride.rates.length();
    int end = layout.from;
    while (true) {
      int start =
          problem.lanes.firstOutside(stride.least, stride.most, phi, length, end, layout.to);
      if (start == layout.to) {
        return;
      }
      end = layout.from + Lanes.roundUp(start + 1 - layout.from);
      for (int i = start; i < end; i++) {
        double change = phi[i + length] - phi[i];
        if (change < stride.least[i] || change > stride.most[i]) {
          stride.least[i] = Double.NEGATIVE_INFINITY;
          stride.most[i] = Double.POSITIVE_INFINITY;
          choose(stride, i, change, true);
          choose(stride, i, -change, false);
        }
      }
    }
  }

  /**
   * Sums the best regimes of the cells that make a move one way, and narrows its range to theirs.
   */
  private void choose(Stride stride, int move, double fillValue, boolean upward) {
    int at = upward ? move : move + stride.rates.length();
    double fills = 0;
    double paid = 0;
    double least = Double.NEGATIVE_INFINITY;
    double most = Double.POSITIVE_INFINITY;
    for (Choice choice : upward ? stride.upward : stride.downward) {
      int best = best(choice, nodeOfIndex[at], fillValue);
      fills += choice.weight * choice.fills[best];
      paid += choice.weight * pay[best];
      for (int other = 0; other < choice.regimes.length; other++) {
        double moreFills = choice.fills[best] - choice.fills[other];
        if (moreFills != 0) {
          double tie = (pay[other] - pay[best]) / moreFills;
          least = moreFills > 0 && tie > least ? tie : least;
          most = moreFills < 0 && tie < most ? tie : most;
        }
      }
    }
    (upward ? stride.rates.up() : stride.rates.down())[at] = fills;
    (upward ? stride.upwardPay : stride.downwardPay)[at] = paid;
    stride.least[move] = Math.max(stride.least[move], upward ? least : -most);
    stride.most[move] = Math.min(stride.most[move], upward ? most : -least);
    staleIncome.set(at);
  }

  /** Leaves in {@link #pay} what a second in each regime earns, apart from the change in φ. */
  private int best(Choice choice, int node, double fillValue) {
    int best = 0;
    for (int each = 0; each < choice.regimes.length; each++) {
      Regime regime = choice.regimes[each];
      pay[each] =
          regime == Regime.STAND_ASIDE
              ? 0
              : choice.earnings[each] + schedule.rebatePerSecond(choice.cell, node, regime);
      if (choice.fills[each] * fillValue + pay[each] > choice.fills[best] * fillValue + pay[best]) {
        best = each;
      }
    }
    return best;
  }
}
