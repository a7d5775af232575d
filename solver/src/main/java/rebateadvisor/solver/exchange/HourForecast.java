package rebateadvisor.solver.exchange;

import java.util.List;
import java.util.stream.IntStream;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.internal.occupancy.Market;
import rebateadvisor.solver.internal.occupancy.Moves;
import rebateadvisor.solver.internal.occupancy.Occupancy;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.QuoteIncome;
import rebateadvisor.solver.scheme.RiskGrid;
import rebateadvisor.solver.scheme.Schedule;
import rebateadvisor.solver.simulation.MakerPolicy;

/**
 * What the model expects of an hour that the maker starts flat, carrying her position throughout.
 * It is computed, not sampled. Money is in the units of {@link Book#multiplier}.
 *
 * @param gap the improve rebate less the touch rebate, over her time quoting: what rides on her
 *     keeping to target
 * @param hedging the half spreads and fees of her market orders
 * @param shareInBand of her time, from 0 to 1
 * @param bySpread at 1..m ticks
 */
public record HourForecast(
    Performance performance,
    double gap,
    double hedging,
    double shareInBand,
    List<AtSpread> bySpread) {
  /**
   * The part of the hour that comes from her quotes at one spread.
   *
   * @param fillGains against the mid that follows each fill, so after adverse selection
   */
  public record AtSpread(double fills, double fillGains, double rebates) {}

  /** For a maker who follows the design's advice. */
  public static HourForecast of(Design design) {
    return of(Performance.occupancy(design), design);
  }

  /** For one who is paid by the design's schedule, but keeps to this policy's first period. */
  public static HourForecast of(Design design, MakerPolicy policy) {
    RiskGrid grid = design.grid();
    Moves moves =
        new Moves(
            new Market(design.model(), grid),
            design.schedule(),
            (state, cell, node) ->
                grid.after(node, cell.option(), cell.side()) < 0
                    ? Regime.STAND_ASIDE
                    : policy.allowedRegime(0, state, cell, node),
            state ->
                IntStream.range(0, grid.nodes())
                    .mapToObj(node -> policy.hedgeLots(0, state, node))
                    .toArray(int[][]::new));
    return of(new Occupancy(moves), design);
  }

  public double rebates() {
    return Occupancy.HOUR_SECONDS * performance.rebatesPerSecond();
  }

  /** Her fills' gains and her rebates, less her hedging. */
  public double earned() {
    return bySpread.stream().mapToDouble(AtSpread::fillGains).sum() + rebates() - hedging;
  }

  private static HourForecast of(Occupancy occupancy, Design design) {
    Book book = design.model().book();
    int levels = book.spreadLevels();
    double[] fills = new double[levels];
    double[] gains = new double[levels];
    double[] rebates = new double[levels];
    Market market = occupancy.moves.market;
    Schedule schedule = design.schedule().meanIn(design.model());
    double gap = 0;
    double inBand = 0;
    for (int node = 0; node < market.grid.nodes(); node++) {
      boolean inside = design.band().contains(market.grid.delta(node));
      for (int state = 0; state < market.states; state++) {
        double share = occupancy.share(state, node);
        inBand += inside ? share : 0;
        for (Cell cell : share > 0 ? market.cells(state) : List.<Cell>of()) {
          Regime regime = occupancy.moves.regime(state, cell, node);
          if (regime != Regime.STAND_ASIDE) {
            double seconds = Occupancy.HOUR_SECONDS * share * market.weight(cell);
            QuoteIncome income = design.problem().income(cell);
            int level = cell.spreadTicks() - 1;
            fills[level] += seconds * income.fills().perSecond(regime);
            gains[level] += seconds * income.perSecond(regime, 0);
            rebates[level] += seconds * schedule.rebatePerSecond(cell, node, regime);
            gap += seconds * schedule.gapPerSecond(cell, node);
          }
        }
      }
    }
    double money = book.moneyPerPoint();
    return new HourForecast(
        Performance.of(occupancy),
        money * gap,
        money * occupancy.hedgeCostPerHour(),
        Math.min(1, inBand),
        IntStream.range(0, levels)
            .mapToObj(
                level -> new AtSpread(fills[level], money * gains[level], money * rebates[level]))
            .toList());
  }
}
