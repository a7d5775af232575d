package rebateadvisor.solver.internal.occupancy;

import java.util.Arrays;
import java.util.function.IntFunction;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.BestResponse;
import rebateadvisor.solver.scheme.Schedule;

/** The maker's policy at one time, as the rates at which she moves between nodes and is paid. */
public final class Moves {
  /** Her regime by spread state. */
  public interface Regimes {
    Regime at(int state, Cell cell, int node);
  }

  public final Market market;
  private final Regimes regimes;

  /** By state, {@link Market#quote} and node, per second. */
  public final double[][][] fillRates;

  /** By state and node, as are the rest: price points per second. */
  public final double[][] rebates;

  public final double[][] totalFillRates;
  public final double[][] sidesImproved;

  /** The same node where she sends no market order. */
  public final int[][] afterHedge;

  /** What that order costs her, in price points. */
  final double[][] hedgeCosts;

  public Moves(Market market, Schedule schedule, Regimes regimes, IntFunction<int[][]> hedgeLots) {
    this.market = market;

    this.regimes = regimes;
    int nodes = market.grid.nodes();
    fillRates = new double[market.states][market.afterFill.length][nodes];
    rebates = new double[market.states][nodes];
    totalFillRates = new double[market.states][nodes];
    sidesImproved = new double[market.states][nodes];
    afterHedge = new int[market.states][nodes];
    hedgeCosts = new double[market.states][nodes];
    for (int state = 0; state < market.states; state++) {
      for (Cell cell : market.cells(state)) {
        addQuotes(schedule.meanIn(market.model), state, cell);
      }
      int[][] lots = hedgeLots.apply(state);
      Arrays.setAll(afterHedge[state], node -> market.afterOrder(node, lots[node]));
      for (int node = 0; node < nodes; node++) {
        hedgeCosts[state][node] = market.orderCost(state, lots[node]);
      }
    }
  }

  public static Moves of(Market market, Schedule schedule, BestResponse response) {
    return new Moves(market, schedule, response::regime, response.solution()::hedgeLots);
  }

  public Regime regime(int state, Cell cell, int node) {
    return regimes.at(state, cell, node);
  }

  /** Of all the orders on the way to {@link #afterAllHedges}. */
  double costOfAllHedges(int state, int node) {
    double cost = 0;
    for (int at = node; afterHedge[state][at] != at; at = afterHedge[state][at]) {
      cost += hedgeCosts[state][at];
    }
    return cost;
  }

  /** Where orders that fill at once leave her. Each one gains, so they end. */
  public int afterAllHedges(int state, int node) {
    int at = node;
    while (afterHedge[state][at] != at) {
      at = afterHedge[state][at];
    }
    return at;
  }

  private void addQuotes(Schedule schedule, int state, Cell cell) {
    double weight = market.weight(cell);
    FillRate fills = market.model.fillRate(cell);
    double[] rates = fillRates[state][Market.quote(cell)];
    for (int node = 0; node < rates.length; node++) {
      Regime regime = regimes.at(state, cell, node);
      if (regime != Regime.STAND_ASIDE) {
        rates[node] += weight * fills.perSecond(regime);
        totalFillRates[state][node] += weight * fills.perSecond(regime);
        rebates[state][node] += weight * schedule.rebatePerSecond(cell, node, regime);
        sidesImproved[state][node] += regime == Regime.IMPROVE ? weight : 0;
      }
    }
  }
}
