package rebateadvisor.solver.reference;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Maker;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.RiskLimit;
import rebateadvisor.solver.scheme.RiskGrid;
import rebateadvisor.solver.scheme.Schedule;
import rebateadvisor.solver.scheme.Targets;

/**
 * A plain transcription of Algorithm 1 of Cohen, Drake, Guo and Reisinger: node by node, with the
 * dense generator and all (2ℓ+1)^M baskets. Only what does not change with time is worked out
 * beforehand.
 */
public final class PlainAlgorithm1 {
  private final Model model;
  private final Maker maker;
  private final RiskGrid grid;
  private final PlainSpreads spreads;
  private final PlainBaskets baskets;
  private final List<Term> terms = new ArrayList<>();

  /** By state: the terms whose spreads it includes. */
  private final List<List<Term>> termsOfState = new ArrayList<>();

  /** Null when the maker chooses her regimes. */
  private final @Nullable Targets targets;

  private final Schedule schedule;
  private double[][] phi;

  /** One cell's term of Eq. 45, and the least G (Eq. 39-40) and H + F seen at each node. */
  private final class Term {
    final Cell cell;
    final FillRate fills;
    final double tick;
    final double touchLoss;
    final double improveLoss;
    final double weight;
    final int[] after;
    final double[] lub = new double[grid.nodes()];
    final double[] quotingGain = new double[grid.nodes()];

    Term(Cell cell) {
      this.cell = cell;
      fills = model.fillRate(cell);
      tick = model.tick(cell.option());
      touchLoss = model.lossPerFill(cell, Regime.TOUCH);
      improveLoss = model.lossPerFill(cell, Regime.IMPROVE);
      weight = spreads.weight(cell);
      after =
          IntStream.range(0, grid.nodes())
              .map(node -> grid.after(node, cell.option(), cell.side()))
              .toArray();
      Arrays.fill(lub, Double.POSITIVE_INFINITY);
      Arrays.fill(quotingGain, Double.POSITIVE_INFINITY);
    }

    /** Eq. 28-29. */
    double h(Regime regime, double[] row, int node) {
      double edge =
          cell.spreadTicks() * tick / 2
              - (regime == Regime.IMPROVE ? tick : 0)
              - (regime == Regime.IMPROVE ? improveLoss : touchLoss);
      return fills.perSecond(regime) * (edge + row[after[node]] - row[node]);
    }

    double gain(Regime regime, double[] row, int node) {
      return h(regime, row, node) + schedule.rebatePerSecond(cell, node, regime);
    }
  }

  private PlainAlgorithm1(Model model, @Nullable Targets targets, Schedule schedule) {
    this.model = model;
    this.targets = targets;
    this.schedule = schedule.meanIn(model);
    maker = model.book().maker();
    grid = RiskGrid.of(model.book());
    spreads = new PlainSpreads(model);
    baskets = new PlainBaskets(model, grid, spreads);
    model.book().cells().forEach(cell -> terms.add(new Term(cell)));
    for (int state = 0; state < spreads.states(); state++) {
      int current = state;
      termsOfState.add(
          terms.stream().filter(term -> spreads.includes(current, term.cell)).toList());
    }
    phi = new double[spreads.states()][];
  }

  /** Steps (b) and (c), for a maker who keeps to the targets and is paid the target rates. */
  public static PlainAlgorithm1 follow(Model model, Targets targets) {
    RebateTerms rebate = model.book().rebate();
    double[] rates = rebate.targetRates().stream().mapToDouble(rate -> rate).toArray();
    return new PlainAlgorithm1(
            model, targets, (cell, node, regime) -> rates[cell.spreadTicks() - 1])
        .solve();
  }

  /** The maker's full problem, with the suprema. */
  public static PlainAlgorithm1 respond(Model model, Schedule schedule) {
    return new PlainAlgorithm1(model, null, schedule).solve();
  }

  /** φ at time 0. */
  public double value(int state, int node) {
    return phi[state][node];
  }

  /** Eq. 41-42, after {@link #follow}. */
  public double lub(Cell cell, int node) {
    return terms.get(model.book().cellIndex(cell)).lub[node];
  }

  /** The least H + F on target, after {@link #follow}. */
  public double quotingGain(Cell cell, int node) {
    return terms.get(model.book().cellIndex(cell)).quotingGain[node];
  }

  private PlainAlgorithm1 solve() {
    int steps =
        requireNonNull(
            model.book().numerics().timeSteps(), "Algorithm 1 needs numerics.time_steps");
    double h = maker.horizonSeconds() / steps;
    double[] running = penalty(RiskLimit::runningPenalty);
    double[] terminal =
        Arrays.stream(penalty(RiskLimit::terminalPenalty)).map(penalty -> -penalty).toArray();
    for (int state = 0; state < phi.length; state++) {
      phi[state] = finish(terminal, state);
    }
    for (int n = steps - 1; n >= 0; n--) {
      double[][] earlier = new double[phi.length][];
      for (int state = 0; state < phi.length; state++) {
        earlier[state] = finish(step(state, h, running), state);
      }
      phi = earlier;
    }
    return this;
  }

  private double[] step(int state, double h, double[] running) {
    double rho = maker.takeRatePerSecond();
    double[] row = new double[grid.nodes()];
    for (int node = 0; node < row.length; node++) {
      double r = phi[state][node] + h * (generator(state, node) - running[node]);
      double m = maker.takesInstantly() ? r : baskets.best(phi[state], state, node);
      row[node] = m <= r ? r : (r + rho * h * m) / (1 + rho * h);
    }
    return row;
  }

  /** Eq. 45. */
  private double generator(int state, int node) {
    double[] row = phi[state];
    double sum = 0;
    for (int other = 0; other < phi.length; other++) {
      sum += spreads.jumpRate(state, other) * (phi[other][node] - row[node]);
    }
    for (Term term : termsOfState.get(state)) {
      if (term.after[node] >= 0) {
        sum += term.weight * quoteGain(term, row, node);
      }
    }
    return sum;
  }

  private double quoteGain(Term term, double[] row, int node) {
    if (term.cell.spreadTicks() == 1) {
      return term.gain(Regime.TOUCH, row, node);
    }
    return targets != null
        ? term.gain(targets.at(term.cell, node), row, node)
        : Math.max(term.gain(Regime.TOUCH, row, node), term.gain(Regime.IMPROVE, row, node));
  }

  /** Applies instant orders, if she has them, and lowers the bounds to this time node's. */
  private double[] finish(double[] stepped, int state) {
    double[] row = maker.takesInstantly() ? baskets.exhaust(stepped, state) : stepped;
    if (targets == null) {
      return row;
    }
    for (Term term : termsOfState.get(state)) {
      for (int node = 0; node < row.length; node++) {
        if (term.cell.spreadTicks() > 1 && term.after[node] >= 0) {
          Regime target = targets.at(term.cell, node);
          Regime reverse = target == Regime.IMPROVE ? Regime.TOUCH : Regime.IMPROVE;
          double gain = term.gain(target, row, node);
          term.lub[node] = Math.min(term.lub[node], gain - term.h(reverse, row, node));
          term.quotingGain[node] = Math.min(term.quotingGain[node], gain);
        }
      }
    }
    return row;
  }

  private double[] penalty(ToDoubleFunction<RiskLimit> gamma) {
    RiskLimit vega = maker.vega();
    return IntStream.range(0, grid.nodes())
        .mapToDouble(
            node ->
                gamma.applyAsDouble(maker.delta()) * Math.pow(grid.delta(node).doubleValue(), 2)
                    + (vega == null
                        ? 0
                        : gamma.applyAsDouble(vega) * Math.pow(grid.vega(node).doubleValue(), 2)))
        .toArray();
  }
}
