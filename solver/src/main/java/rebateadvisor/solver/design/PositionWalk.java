package rebateadvisor.solver.design;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.SpreadStates;
import rebateadvisor.solver.model.StationaryShares;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * Where a maker who follows a design spends her time, from seeded hours that each start flat.
 * Spreads mix much faster than she trades, so her fill rates are averaged over them and she hedges
 * as at the commonest spreads.
 *
 * <p>It follows positions, not nodes: tables with other Greeks put the same position elsewhere.
 */
final class PositionWalk {
  private static final double HOUR_SECONDS = 3600;
  private static final int MAX_MOVES = 50_000;
  private static final long SEED = 1;

  /** One position's node in the design's grid and in the old one. */
  record Place(int node, int oldNode) {}

  private final Design design;
  private final StationaryShares spreads;
  private final RiskGrid oldGrid;
  private final Book book;
  private final int[] commonest;
  private final int[][] hedges;
  private final Map<Integer, double[]> fillRatesByNode = new HashMap<>();
  private final Map<Place, Double> seconds = new LinkedHashMap<>();
  private final SplittableRandom random = new SplittableRandom(SEED);
  private int moves;

  PositionWalk(Design design, StationaryShares spreads, RiskGrid oldGrid) {
    this.design = design;
    this.spreads = spreads;
    this.oldGrid = oldGrid;
    book = design.model().book();
    commonest =
        IntStream.range(0, book.options().size()).map(spreads::mostCommonSpreadTicks).toArray();
    hedges = design.policy().hedgeLots(state(commonest));
  }

  /** Her usual regime. Where she is free, it is her choice at the commonest other spreads. */
  Regime regime(Cell cell, int node) {
    RebateRow row = design.anyRow(cell, node);
    if (row == null) {
      return Regime.STAND_ASIDE;
    }
    if (!row.free()) {
      return row.feasible() ? row.target() : Regime.IMPROVE;
    }
    int[] ticks = commonest.clone();
    ticks[cell.option()] = cell.spreadTicks();
    return design.policy().regime(state(ticks), cell, node);
  }

  private int state(int[] spreadTicks) {
    return design.model().averaged() ? 0 : SpreadStates.of(book).stateOf(spreadTicks);
  }

  /** Shares of time, which add up to 1. */
  Map<Place, Double> shares() {
    while (moves < MAX_MOVES) {
      walkAnHour();
    }
    double total = seconds.values().stream().mapToDouble(stay -> stay).sum();
    seconds.replaceAll((place, stay) -> stay / total);
    return seconds;
  }

  private void walkAnHour() {
    double[] lots = new double[book.options().size()];
    double leftSeconds = HOUR_SECONDS;
    while (leftSeconds > 0 && moves++ < MAX_MOVES) {
      int node = design.grid().place(lots).node();
      double[] fillRates = fillRatesByNode.computeIfAbsent(node, this::fillRates);
      double fillRate = Arrays.stream(fillRates).sum();
      boolean hedging = Arrays.stream(hedges[node]).anyMatch(order -> order != 0);
      double rate = fillRate + (hedging ? book.maker().takeRatePerSecond() : 0);
      double stay =
          rate == 0 ? leftSeconds : Math.min(leftSeconds, random.nextExponential() / rate);
      seconds.merge(new Place(node, oldGrid.place(lots).node()), stay, Double::sum);
      leftSeconds -= stay;
      move(lots, node, fillRates, random.nextDouble() * rate);
    }
  }

  /** A pick beyond all the fill rates is her market order. */
  private void move(double[] lots, int node, double[] fillRates, double pick) {
    double left = pick;
    for (int quote = 0; quote < fillRates.length; quote++) {
      left -= fillRates[quote];
      if (left < 0) {
        lots[quote / 2] += Side.values()[quote % 2].lotsPerFill();
        return;
      }
    }
    Arrays.setAll(lots, option -> lots[option] + hedges[node][option]);
  }

  /** By option and then side. */
  private double[] fillRates(int node) {
    double[] rates = new double[2 * book.options().size()];
    for (Cell cell : book.cells()) {

      rates[2 * cell.option() + cell.side().ordinal()] +=
          spreads.share(cell.option(), cell.spreadTicks())
              * design.model().fillRate(cell).perSecond(regime(cell, node));
    }
    return rates;
  }
}
