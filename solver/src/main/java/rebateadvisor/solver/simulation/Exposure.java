package rebateadvisor.solver.simulation;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.stream.IntStream;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.RiskLimit;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * A maker's positions and their Greeks. Her limits are applied here, from the book, and not by the
 * solver's table of open sides, so that a simulation checks that table too.
 */
final class Exposure {
  /** A position exactly at the limit is allowed, whatever its rounding in binary. */
  private static final double LIMIT_SLACK = 1 + 1e-12;

  private final RiskGrid grid;
  private final double[] deltas;
  private final double[] vegas;
  private final double deltaLimit;
  private final double vegaLimit;
  private final double[] lots;
  private double delta;
  private double vega;
  private int node;

  Exposure(Book book, RiskGrid grid) {
    this.grid = grid;
    lots = new double[book.options().size()];
    deltas =
        IntStream.range(0, lots.length)
            .mapToDouble(i -> grid.optionDelta(i).doubleValue())
            .toArray();
    vegas =
        IntStream.range(0, lots.length)
            .mapToDouble(i -> grid.optionVega(i).doubleValue())
            .toArray();
    RiskLimit vegaRisk = book.maker().vega();
    deltaLimit = book.maker().delta().limit().doubleValue() * LIMIT_SLACK;
    vegaLimit = vegaRisk == null ? 0 : vegaRisk.limit().doubleValue() * LIMIT_SLACK;
    node = grid.flatNode();
  }

  double lots(int option) {
    return lots[option];
  }

  double delta() {
    return delta;
  }

  double vega() {
    return vega;
  }

  int node() {
    return node;
  }

  boolean allows(int option, Side side) {
    return within(
        delta + side.lotsPerFill() * deltas[option], vega + side.lotsPerFill() * vegas[option]);
  }

  /** Whether the basket is not empty, and ends within her limits. */
  boolean allows(int[] basket) {
    double newDelta = delta;
    double newVega = vega;
    boolean any = false;
    for (int option = 0; option < basket.length; option++) {
      any |= basket[option] != 0;
      newDelta += basket[option] * deltas[option];
      newVega += basket[option] * vegas[option];
    }
    return any && within(newDelta, newVega);
  }

  void add(int option, int bought) {
    lots[option] += bought;
    place();
  }

  void add(int[] basket) {
    Arrays.setAll(lots, option -> lots[option] + basket[option]);
    place();
  }

  void set(int[] positions) {
    Arrays.setAll(lots, option -> positions[option]);
    place();
  }

  private boolean within(double newDelta, double newVega) {
    return Math.abs(newDelta) <= deltaLimit && Math.abs(newVega) <= vegaLimit;
  }

  /** The exact decimals of the placement keep offsetting positions from piling up rounding. */
  private void place() {
    RiskGrid.Placement placement = grid.place(lots);
    BigDecimal placedVega = placement.vega();
    node = placement.node();
    delta = placement.delta().doubleValue();
    vega = placedVega == null ? 0 : placedVega.doubleValue();
  }
}
