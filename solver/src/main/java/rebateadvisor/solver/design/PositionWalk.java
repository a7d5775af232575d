package rebateadvisor.solver.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import rebateadvisor.solver.internal.occupancy.Moves.Regimes;
import rebateadvisor.solver.internal.occupancy.Occupancy;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.SpreadStates;
import rebateadvisor.solver.model.StationaryShares;
import rebateadvisor.solver.scheme.MakerProblem;
import rebateadvisor.solver.scheme.RiskGrid;
import rebateadvisor.solver.scheme.Schedule;

/**
 * Where a maker who follows a design spends her time, from seeded hours that each start flat.
 * Spreads mix much faster than she trades, so her fill rates are averaged over them and she hedges
 * as at the commonest spreads. For a draft she hedges as at a sample of spreads, since she may wait
 * for a narrow one.
 *
 * <p>{@link Occupancy} computes these shares exactly, and gives every cost that a command prints.
 * The walk keeps the jobs that decide what is paid:
 *
 * <ul>
 *   <li>Choosing a band, tier edges and the cheapest draft ({@link ScheduleCost}), and judging
 *       whether the band holds enough of her time. A near tie falls by the sample, so any change to
 *       the draws, or to the order of a sum, changes some model's rates or its verdict. On a busy
 *       book it also takes milliseconds where the forward equation takes seconds.
 *   <li>{@link ScheduleLoss}, which needs positions and not nodes: tables with other Greeks put the
 *       positions of one node at many.
 * </ul>
 */
final class PositionWalk {
  private static final int MOVES = 50_000;

  /** A draft is walked several times, and only to choose between bands or tiers. */
  private static final int MOVES_OF_DRAFT = 4_000;

  private static final int STATES_OF_DRAFT = 16;
  private static final long SEED = 1;

  /** One position's node in the design's grid and in the old one. */
  record Place(int node, int oldNode) {}

  private final Model model;
  private final RiskGrid grid;
  private final Regimes regimes;
  private final StationaryShares spreads;
  private final RiskGrid oldGrid;
  private final Book book;
  private final List<Cell> cells;

  /** By cell: the state with its spread and the commonest others. */
  private final int[] states;

  /** By spread state sampled, then node and option. */
  private final List<int[][]> hedges;

  private final Map<Integer, double[]> fillRatesByNode = new HashMap<>();
  private final Map<Integer, List<int[]>> ordersByNode = new HashMap<>();
  private final Map<Place, Double> seconds = new LinkedHashMap<>();
  private final SplittableRandom random = new SplittableRandom(SEED);
  private int movesLeft;

  PositionWalk(Design design, StationaryShares spreads, RiskGrid oldGrid) {
    this(
        design.bounds().problem(),
        (state, cell, node) -> usualRegime(design, state, cell, node),
        design.policy()::hedgeLots,
        spreads,
        oldGrid,
        false);
  }

  /** For a schedule that is not finished yet. */
  PositionWalk(RebateBounds draft, Regimes regimes, StationaryShares spreads) {
    this(draft.problem(), regimes, draft::hedgeLots, spreads, draft.problem().grid(), true);
  }

  private PositionWalk(
      MakerProblem problem,
      Regimes regimes,
      IntFunction<int[][]> hedgeLots,
      StationaryShares spreads,
      RiskGrid oldGrid,
      boolean draft) {
    this.regimes = regimes;
    this.spreads = spreads;
    this.oldGrid = oldGrid;
    model = problem.model();
    grid = problem.grid();
    book = model.book();
    cells = book.cells();
    movesLeft = draft ? MOVES_OF_DRAFT : MOVES;
    int[] commonest =
        IntStream.range(0, book.options().size()).map(spreads::mostCommonSpreadTicks).toArray();
    Map<Integer, int[][]> byState = new HashMap<>();
    hedges =
        (draft && !model.averaged() ? sampleStates() : List.of(state(commonest)))
            .stream().map(state -> byState.computeIfAbsent(state, hedgeLots::apply)).toList();
    states = new int[cells.size()];
    for (int index = 0; !model.averaged() && index < states.length; index++) {
      int[] ticks = commonest.clone();
      ticks[cells.get(index).option()] = cells.get(index).spreadTicks();
      states[index] = state(ticks);
    }
  }

  /** Her regime at the commonest spreads of the other options. */
  private Regime regime(Cell cell, int node) {
    return regimes.at(states[book.cellIndex(cell)], cell, node);
  }

  /** By node, adding up to 1. */
  double[] sharesByNode() {
    double[] byNode = new double[grid.nodes()];
    shares().forEach((place, share) -> byNode[place.node()] += share);
    return byNode;
  }

  /** What she is paid under the schedule, and the gap that rides on it. */
  ScheduleCost cost(Schedule offered) {
    Schedule schedule = offered.meanIn(model);
    double rebates = 0;
    double gaps = 0;
    for (Map.Entry<Place, Double> stay : shares().entrySet()) {
      int node = stay.getKey().node();
      for (Cell cell : cells) {
        Regime regime = regime(cell, node);
        if (regime != Regime.STAND_ASIDE) {
          double weight = stay.getValue() * spreads.share(cell);
          rebates += weight * schedule.rebatePerSecond(cell, node, regime);
          gaps += weight * schedule.gapPerSecond(cell, node);
        }
      }
    }
    double money = ScheduleCost.moneyPerHour(book);
    return new ScheduleCost(money * rebates, money * gaps);
  }

  private static Regime usualRegime(Design design, int state, Cell cell, int node) {
    RebateRow row = design.anyRow(cell, node);
    if (row == null) {
      return Regime.STAND_ASIDE;
    }
    if (row.free()) {
      return design.policy().regime(state, cell, node);
    }
    return row.feasible() ? row.target() : Regime.IMPROVE;
  }

  /** At even steps through the states' long-run shares. */
  private List<Integer> sampleStates() {
    List<Integer> sample = new ArrayList<>();
    double below = 0;
    for (int state = 0; state < SpreadStates.of(book).count(); state++) {
      below += spreads.ofState(state);
      while (sample.size() + 0.5 < below * STATES_OF_DRAFT) {
        sample.add(state);
      }
    }
    return sample;
  }

  private int state(int[] spreadTicks) {
    return model.averaged() ? 0 : SpreadStates.of(book).stateOf(spreadTicks);
  }

  /** Shares of time, which add up to 1. */
  Map<Place, Double> shares() {
    while (movesLeft > 0) {
      walkAnHour();
    }
    double total = seconds.values().stream().mapToDouble(stay -> stay).sum();
    seconds.replaceAll((place, stay) -> stay / total);
    return seconds;
  }

  private void walkAnHour() {
    double[] lots = new double[book.options().size()];
    double leftSeconds = Occupancy.HOUR_SECONDS;
    while (leftSeconds > 0 && movesLeft-- > 0) {
      int node = grid.place(lots).node();
      double[] fillRates = fillRatesByNode.computeIfAbsent(node, this::fillRates);
      double fillRate = Arrays.stream(fillRates).sum();
      List<int[]> orders = ordersByNode.computeIfAbsent(node, this::orders);
      double rate =
          fillRate
              + (orders.isEmpty()
                  ? 0
                  : book.maker().takeRatePerSecond() * ((double) orders.size() / hedges.size()));
      double stay =
          rate == 0 ? leftSeconds : Math.min(leftSeconds, random.nextExponential() / rate);
      seconds.merge(
          new Place(node, oldGrid == grid ? node : oldGrid.place(lots).node()), stay, Double::sum);
      leftSeconds -= stay;
      move(lots, orders, fillRates, random.nextDouble() * rate);
    }
  }

  /** A pick beyond all the fill rates is her market order. */
  private void move(double[] lots, List<int[]> orders, double[] fillRates, double pick) {
    double left = pick;
    for (int quote = 0; quote < fillRates.length; quote++) {
      left -= fillRates[quote];
      if (left < 0) {
        lots[quote / 2] += Side.values()[quote % 2].lotsPerFill();
        return;
      }
    }
    if (!orders.isEmpty()) {
      int[] order = orders.get(orders.size() == 1 ? 0 : random.nextInt(orders.size()));
      Arrays.setAll(lots, option -> lots[option] + order[option]);
    }
  }

  /** One for each sampled state in which she hedges. */
  private List<int[]> orders(int node) {
    return hedges.stream()
        .map(byNode -> byNode[node])
        .filter(order -> Arrays.stream(order).anyMatch(lots -> lots != 0))
        .toList();
  }

  /** By option and then side. */
  private double[] fillRates(int node) {
    double[] rates = new double[2 * book.options().size()];
    for (Cell cell : cells) {
      rates[2 * cell.option() + cell.side().ordinal()] +=
          spreads.share(cell) * model.fillRate(cell).perSecond(regime(cell, node));
    }
    return rates;
  }
}
