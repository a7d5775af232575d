package rebateadvisor.solver.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rebateadvisor.solver.internal.occupancy.Market;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.SpreadJumps;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * All that a maker cannot influence: spreads, and the orders that might fill her. An averaged model
 * has one state, in which each look at a spread is a fresh draw from its shares. That is the limit
 * of fast mixing which the method assumes.
 */
final class AmbientMarket {
  /**
   * One spread state.
   *
   * @param cells those that can be quoted in it, by option, then side, then spread
   * @param shares each cell's share of the state's time
   * @param arrivals orders per second that would fill each cell's better regime
   */
  record State(
      List<Cell> cells,
      List<Double> shares,
      Lottery arrivals,
      List<SpreadJumps.Jump> jumps,
      Lottery exits) {}

  private final Model model;
  private final List<State> states = new ArrayList<>();
  private final Lottery starts;
  private final List<Lottery> spreadShares = new ArrayList<>();

  AmbientMarket(Model model, RiskGrid grid) {
    this.model = model;
    Market market = new Market(model, grid);
    Map<Integer, List<SpreadJumps.Jump>> out =
        model.spreads() instanceof SpreadJumps chain
            ? chain.jumps().stream().collect(Collectors.groupingBy(SpreadJumps.Jump::from))
            : Map.of();
    for (int state = 0; state < market.states; state++) {
      addState(market.cells(state), market::weight, out.getOrDefault(state, List.of()));
    }
    starts =
        new Lottery(IntStream.range(0, market.states).mapToDouble(market::shareOfState).toArray());
    for (int option = 0; model.averaged() && option < model.book().options().size(); option++) {
      List<Cell> bids = model.book().cells(option).subList(0, model.book().spreadLevels());
      spreadShares.add(new Lottery(bids.stream().mapToDouble(market::weight).toArray()));
    }
  }

  State state(int index) {
    return states.get(index);
  }

  int drawStart(SplittableRandom random) {
    return starts.draw(random);
  }

  /** The spread that a market order meets. */
  int spreadTicks(int state, int option, SplittableRandom random) {
    return model.spreads() instanceof SpreadJumps chain
        ? chain.states().spreadTicks(state, option)
        : 1 + spreadShares.get(option).draw(random);
  }

  /**
   * The rate of the orders that reach the cell. Those that fill a quote at the touch are a part.
   */
  double arrivalsPerSecond(Cell cell) {
    return model.fillRate(cell).perSecond(cell.innermost());
  }

  private void addState(
      List<Cell> cells, ToDoubleFunction<Cell> share, List<SpreadJumps.Jump> jumps) {
    List<Double> shares = cells.stream().mapToDouble(share).boxed().toList();
    double[] arrivals =
        cells.stream()
            .mapToDouble(cell -> share.applyAsDouble(cell) * arrivalsPerSecond(cell))
            .toArray();
    double[] jumpRates = jumps.stream().mapToDouble(SpreadJumps.Jump::perSecond).toArray();
    states.add(new State(cells, shares, new Lottery(arrivals), jumps, new Lottery(jumpRates)));
  }
}
