package rebateadvisor.solver.scheme;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Regime;

/**
 * The quotes of a maker who takes the better regime everywhere, the suprema of Eq. 26: what she
 * gets in one regime, which is linear in φ, and what she gains wherever she leaves it.
 */
final class BestQuoting implements Quoting {
  private final MakerProblem problem;
  private final Schedule schedule;
  private final TargetQuoting base;

  /** By option, then level. */
  private final List<List<Choice>> choices = new ArrayList<>();

  /** The gain from another regime: rate × the fill value + gain, and −∞ on a closed side. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Switch(double rate, double[] gain) {}

  /** One cell's ways to leave its base regime. */
  private record Choice(int shift, Switch first, @Nullable Switch second) {}

  BestQuoting(MakerProblem problem, Schedule schedule) {
    this.problem = problem;
    this.schedule = schedule;
    base = new TargetQuoting(problem, this::baseRegime, schedule);
    boolean mayPull = problem.model().book().rebate().kind().freeToQuote();
    int levels = problem.chain.levels();
    for (int i = 0; i < problem.options * levels; i++) {
      choices.add(new ArrayList<>());
    }
    for (Cell cell : problem.model().book().cells()) {
      List<Switch> switches = new ArrayList<>();
      if (dependsOnValue(cell)) {
        switches.add(switchTo(Regime.TOUCH, cell));
      }
      if (mayPull) {
        switches.add(switchTo(Regime.STAND_ASIDE, cell));
      }
      if (!switches.isEmpty()) {
        var second = switches.size() > 1 ? switches.get(1) : null;
        Choice choice = new Choice(problem.strides.shift(cell), switches.get(0), second);
        choices.get(cell.option() * levels + problem.chain.level(cell)).add(choice);
      }
    }
  }

  @Override
  public void addTo(double[] out, double seconds, double[] phi, int state) {
    RowLayout layout = problem.layout;
    SpreadChain chain = problem.chain;
    base.addTo(out, seconds, phi, state);
    for (int option = 0; option < problem.options; option++) {
      for (Choice choice : choices.get(option * chain.levels() + chain.level(state, option))) {
        if (choice.second == null) {
          problem.lanes.addIfPositive(
              out,
              seconds,
              phi,
              choice.shift,
              choice.first.rate,
              choice.first.gain,
              layout.from,
              layout.to);
        } else {
          problem.lanes.addBetterIfPositive(
              out,
              seconds,
              phi,
              choice.shift,
              choice.first.rate,
              choice.first.gain,
              choice.second.rate,
              choice.second.gain,
              layout.from,
              layout.to);
        }
      }
    }
  }

  /** With equal fill rates, φ has no say in which regime is better. */
  private boolean dependsOnValue(Cell cell) {
    FillRate fills = problem.income(cell).fills();
    return cell.spreadTicks() > 1 && fills.touchPerSecond() != fills.improvePerSecond();
  }

  private Regime baseRegime(Cell cell, int node) {
    return dependsOnValue(cell)
            || (cell.spreadTicks() > 1
                && pay(cell, node, Regime.IMPROVE) > pay(cell, node, Regime.TOUCH))
        ? Regime.IMPROVE
        : Regime.TOUCH;
  }

  private Switch switchTo(Regime other, Cell cell) {
    double weight = problem.chain.weight(cell);
    double[] gain = problem.layout.newRow();
    Arrays.fill(gain, Double.NEGATIVE_INFINITY);
    for (int node : problem.openNodes(cell)) {
      gain[problem.layout.index(node)] =
          weight * (pay(cell, node, other) - pay(cell, node, baseRegime(cell, node)));
    }
    FillRate fills = problem.income(cell).fills();
    Regime left = dependsOnValue(cell) ? Regime.IMPROVE : Regime.TOUCH;
    return new Switch(weight * (fills.perSecond(other) - fills.perSecond(left)), gain);
  }

  /** What a second in the regime earns, apart from the change in φ. */
  private double pay(Cell cell, int node, Regime regime) {
    return regime == Regime.STAND_ASIDE
        ? 0
        : problem.income(cell).perSecond(regime, 0) + schedule.rebatePerSecond(cell, node, regime);
  }
}
