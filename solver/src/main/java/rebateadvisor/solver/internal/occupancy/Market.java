package rebateadvisor.solver.internal.occupancy;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.SpreadStates;
import rebateadvisor.solver.model.StationaryShares;
import rebateadvisor.solver.scheme.RiskGrid;

/** What the maker's chain of spreads and risk nodes is under every schedule. */
public final class Market {
  public final Model model;
  public final Book book;
  public final RiskGrid grid;
  public final int states;

  /** What a price point on one lot is worth. */
  public final double moneyPerPoint;

  /** In price points. A fill is one order of one lot. */
  public final double feePerFill;

  /**
   * By {@link #quote} and node: the node after a fill, or the same one where the side is closed.
   */
  public final int[][] afterFill;

  private final StationaryShares shares;
  private final List<List<Cell>> cellsByState = new ArrayList<>();
  private final Map<Greeks, Integer> nodesByGreeks = new HashMap<>();
  private final Greeks[] greeksByNode;
  private final Greeks[] greeksByOption;

  /** In multiples of their resolutions. */
  private record Greeks(long delta, long vega) {}

  public Market(Model model, RiskGrid grid) {
    this.model = model;
    this.grid = grid;
    book = model.book();
    states = model.averaged() ? 1 : SpreadStates.of(book).count();
    moneyPerPoint = book.moneyPerPoint();
    feePerFill = book.fees().perContract() + book.fees().perOrder();
    shares = StationaryShares.of(model);
    for (int state = 0; state < states; state++) {
      cellsByState.add(findCells(state));
    }
    afterFill = new int[2 * book.options().size()][grid.nodes()];
    for (int option = 0; option < book.options().size(); option++) {
      for (Side side : Side.values()) {
        for (int node = 0; node < grid.nodes(); node++) {
          int after = grid.after(node, option, side);
          afterFill[quote(new Cell(option, side, 1))][node] = after < 0 ? node : after;
        }
      }
    }
    greeksByNode = new Greeks[grid.nodes()];
    for (int node = 0; node < grid.nodes(); node++) {
      greeksByNode[node] = greeks(grid.delta(node), grid.vega(node));
      nodesByGreeks.put(greeksByNode[node], node);
    }
    greeksByOption = new Greeks[book.options().size()];
    Arrays.setAll(greeksByOption, i -> greeks(grid.optionDelta(i), grid.optionVega(i)));
  }

  /** Numbers the options' sides. */
  public static int quote(Cell cell) {
    return 2 * cell.option() + cell.side().ordinal();
  }

  /** The cells that she may be quoting in: all of them in an averaged model's only state. */
  public List<Cell> cells(int state) {
    return cellsByState.get(state);
  }

  /** The cell's share of the time in a state that has it. */
  public double weight(Cell cell) {
    return model.averaged() ? shares.share(cell) : 1;
  }

  public double shareOfState(int state) {
    return model.averaged() ? 1 : shares.ofState(state);
  }

  int afterOrder(int node, int[] lotsByOption) {
    long delta = greeksByNode[node].delta;
    long vega = greeksByNode[node].vega;
    for (int option = 0; option < lotsByOption.length; option++) {
      delta += lotsByOption[option] * greeksByOption[option].delta;
      vega += lotsByOption[option] * greeksByOption[option].vega;
    }
    return requireNonNull(nodesByGreeks.get(new Greeks(delta, vega)));
  }

  /** Half the spread and the fees, in price points. */
  double orderCost(int state, int[] lotsByOption) {
    double cost = 0;
    for (int option = 0; option < lotsByOption.length; option++) {
      if (lotsByOption[option] != 0) {
        cost +=
            Math.abs(lotsByOption[option])
                    * (meanSpreadTicks(state, option) * model.tick(option) / 2
                        + book.fees().perContract())
                + book.fees().perOrder();
      }
    }
    return cost;
  }

  private double meanSpreadTicks(int state, int option) {
    return model.averaged()
        ? IntStream.rangeClosed(1, book.spreadLevels())
            .mapToDouble(
                ticks -> model.meanSpreadTicks(option, ticks) * shares.share(option, ticks))
            .sum()
        : model.meanSpreadTicks(option, SpreadStates.of(book).spreadTicks(state, option));
  }

  public double ambientSpreadTicks() {
    return book.cells().stream()
            .mapToDouble(
                cell ->
                    model.meanSpreadTicks(cell.option(), cell.spreadTicks()) * shares.share(cell))
            .sum()
        / afterFill.length;
  }

  private List<Cell> findCells(int state) {
    return book.cells().stream()
        .filter(
            cell ->
                model.averaged()
                    || SpreadStates.of(book).spreadTicks(state, cell.option())
                        == cell.spreadTicks())
        .toList();
  }

  private Greeks greeks(BigDecimal delta, BigDecimal vega) {
    BigDecimal vegaResolution = grid.vegaResolution();
    return new Greeks(
        delta.divide(book.numerics().deltaResolution()).longValueExact(),
        vegaResolution == null ? 0 : vega.divide(vegaResolution).longValueExact());
  }
}
