package rebateadvisor.solver.exchange;

import java.util.List;
import java.util.stream.IntStream;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.internal.occupancy.Market;
import rebateadvisor.solver.internal.occupancy.Moves;
import rebateadvisor.solver.internal.occupancy.Occupancy;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.QuoteIncome;
import rebateadvisor.solver.scheme.RiskGrid;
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
    List<QuoteIncome> incomes =
        book.cells().stream().map(cell -> QuoteIncome.of(design.model(), cell)).toList();
    int levels = book.spreadLevels();
    double[] fills = new double[levels];
    double[] gains = new double[levels];
    double[] rebates = new double[levels];
    double[] gap = {0};
    occupancy.forEachQuote(
        (cell, node, regime, seconds) -> {
          QuoteIncome income = incomes.get(book.cellIndex(cell));
          int level = cell.spreadTicks() - 1;
          fills[level] += seconds * income.fills().perSecond(regime);
          gains[level] += seconds * income.perSecond(regime, 0);
          rebates[level] += seconds * design.schedule().rebatePerSecond(cell, node, regime);
          gap[0] += seconds * design.schedule().gapPerSecond(cell, node);
        });
    double money = book.moneyPerPoint();
    return new HourForecast(
        Performance.of(occupancy),
        money * gap[0],
        money * occupancy.hedgeCostPerHour(),
        occupancy.shareIn(design.band()),
        IntStream.range(0, levels)
            .mapToObj(
                level -> new AtSpread(fills[level], money * gains[level], money * rebates[level]))
            .toList());
  }
}
