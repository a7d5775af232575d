package rebateadvisor.precompute.plan;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.internal.occupancy.Market;
import rebateadvisor.solver.internal.occupancy.Moves;
import rebateadvisor.solver.internal.occupancy.Occupancy;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.DayVariation;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.scheme.Schedule;

/**
 * What one book's schedule costs and buys in an hour, for one maker who holds the lot. It is the
 * exact expectation that {@code audit} gives, by {@link PaidLines line} too.
 */
public final class Forecast {
  /** The normal quantile of 0.9. */
  private static final double ONE_IN_TEN = 1.2816;

  /** Money, and the sum over sides of the share of time improving, by line. */
  final double[] costs;

  final double[] improving;

  private final Model model;
  private double ofContracts;
  private double alwaysHeld;
  private double quoting;
  private final double fillsPerSecond;
  private final double spreadTicks;

  /** {@code eachQuote} is told of every quote that she may have, with its share of the time. */
  Forecast(Design design, Quotes eachQuote) {
    model = design.model();
    Book book = model.book();
    Market market = new Market(model, design.grid());
    Occupancy hour =
        new Occupancy(
            new Moves(
                market, design.schedule(), design.policy()::regime, design.policy()::hedgeLots));
    Schedule mean = design.schedule().meanIn(model);
    double money = Occupancy.HOUR_SECONDS * book.moneyPerPoint();
    costs = new double[PaidLines.count(book)];
    improving = new double[costs.length];
    int flat = design.grid().flatNode();
    for (int state = 0; state < market.states; state++) {
      for (Cell cell : market.cells(state)) {
        int line = PaidLines.of(book, cell);
        Regime whenFlat = design.policy().regime(state, cell, flat);
        double cost = 0;
        for (int node = 0; node < design.grid().nodes(); node++) {
          double share = hour.share(state, node) * market.weight(cell);
          Regime regime =
              share > 0 ? design.policy().regime(state, cell, node) : Regime.STAND_ASIDE;
          if (regime != Regime.STAND_ASIDE) {
            cost += money * share * mean.rebatePerSecond(cell, node, regime);
            quoting += share;
            improving[line] += regime == Regime.IMPROVE ? share : 0;
          }
          if (share > 0) {
            eachQuote.accept(state, cell, node, share);
          }
        }
        costs[line] += cost;
        ofContracts += model.paysPerContract(cell.option()) ? cost : 0;
        alwaysHeld +=
            whenFlat == Regime.STAND_ASIDE
                ? cost
                : Math.max(
                    cost,
                    money
                        * market.shareOfState(state)
                        * market.weight(cell)
                        * mean.rebatePerSecond(cell, flat, whenFlat));
      }
    }
    spreadTicks = market.ambientSpreadTicks();
    fillsPerSecond = hour.mean(hour.moves.totalFillRates);
  }

  interface Quotes {
    void accept(int state, Cell cell, int node, double share);
  }

  public static Forecast of(Design design) {
    return new Forecast(design, (state, cell, node, share) -> {});
  }

  public Model model() {
    return model;
  }

  public int options() {
    return model.book().options().size();
  }

  /** Money an hour, as are the next four. */
  public double cost() {
    return Arrays.stream(costs).sum();
  }

  public double costOf(int option, int spreadTicks) {
    return costs[PaidLines.of(model.book(), new Cell(option, Side.BID, spreadTicks))];
  }

  public double ticksSavedOf(int option) {
    int levels = model.book().spreadLevels();
    return Arrays.stream(improving, option * levels, (option + 1) * levels).sum();
  }

  /** In a period as quiet as one in ten. Only pay per contract follows the trading. */
  public double quietCost() {
    return cost() - ofContracts + ofContracts / busyFactor();
  }

  /**
   * In a period as busy as one in ten, with enough firms that some flat one always holds the lot.
   */
  public double busyCost() {
    double cost = cost();
    return cost == 0 ? 0 : alwaysHeld * (1 + (busyFactor() - 1) * ofContracts / cost);
  }

  public double fees() {
    return Occupancy.HOUR_SECONDS
        * fillsPerSecond
        * (model.book().fees().perContract() + model.book().fees().perOrder())
        * model.book().moneyPerPoint();
  }

  /** The maker's fills in an hour. */
  public double contracts() {
    return Occupancy.HOUR_SECONDS * fillsPerSecond * model.book().contractsPerLot().doubleValue();
  }

  /** A mean over time and options, as are the next three. */
  public double ticksSaved() {
    return Arrays.stream(improving).sum() / options();
  }

  /** Without the maker. */
  public double spreadTicks() {
    return spreadTicks;
  }

  /** The contracts that the maker adds at the best price on one side. */
  public double depthContracts() {
    return quoting / (2 * options()) * model.book().contractsPerLot().doubleValue();
  }

  /** In price points. */
  public double tick() {
    return IntStream.range(0, options()).mapToDouble(model::tick).average().orElseThrow();
  }

  private double busyFactor() {
    return Math.exp(
        ONE_IN_TEN * Objects.requireNonNullElse(model.variation(), DayVariation.USUAL).fillRates());
  }
}
