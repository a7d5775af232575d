package rebateadvisor.solver.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.SpreadJumps;
import rebateadvisor.solver.model.StationaryShares;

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

  AmbientMarket(Model model) {
    this.model = model;
    Book book = model.book();
    List<Cell> cells = book.cells();
    StationaryShares shares = StationaryShares.of(model);
    if (model.spreads() instanceof SpreadJumps chain) {
      Map<Integer, List<SpreadJumps.Jump>> out =
          chain.jumps().stream().collect(Collectors.groupingBy(SpreadJumps.Jump::from));
      int count = chain.states().count();
      for (int state = 0; state < count; state++) {
        int from = state;
        addState(
            cells.stream()
                .filter(
                    cell -> cell.spreadTicks() == chain.states().spreadTicks(from, cell.option()))
                .toList(),
            cell -> 1,
            out.getOrDefault(state, List.of()));
      }
      starts = new Lottery(IntStream.range(0, count).mapToDouble(shares::ofState).toArray());
    } else {
      addState(cells, cell -> shares.share(cell), List.of());
      starts = new Lottery(new double[] {1});
      for (int option = 0; option < book.options().size(); option++) {
        int of = option;
        spreadShares.add(
            new Lottery(
                IntStream.rangeClosed(1, book.spreadLevels())
                    .mapToDouble(ticks -> shares.share(of, ticks))
                    .toArray()));
      }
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
    states.add(
        new State(
            cells,
            cells.stream().mapToDouble(share).boxed().toList(),
            new Lottery(
                cells.stream()
                    .mapToDouble(cell -> share.applyAsDouble(cell) * arrivalsPerSecond(cell))
                    .toArray()),
            jumps,
            new Lottery(jumps.stream().mapToDouble(SpreadJumps.Jump::perSecond).toArray())));
  }
}
