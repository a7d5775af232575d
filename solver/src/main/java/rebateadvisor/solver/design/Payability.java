package rebateadvisor.solver.design;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.DeltaRange;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.StationaryShares;

/** Why an exchange could not file and pay a schedule, whatever keys it came from. */
final class Payability {
  private static final double LEAST_SHARE_IN_BAND = 0.75;

  private final Design design;
  private final RebateBounds bounds;
  private final Book book;

  private Payability(Design design) {
    this.design = design;
    bounds = design.bounds();
    book = design.model().book();
  }

  /** Empty if it is payable. */
  static List<String> objections(Design design) {
    return new Payability(design).objections();
  }

  private boolean locks(Cell cell, int node) {
    return cell.spreadTicks() == 2
        && cell.side() == Side.BID
        && bounds.needsGap(cell, node)
        && design.grid().after(node, cell.option(), Side.ASK) >= 0
        && bounds.needsGap(new Cell(cell.option(), Side.ASK, 2), node);
  }

  /** Whether a row where her limit is a fill away needs more than any other. */
  private boolean limitSetsHighestRate() {
    Predicate<BigDecimal> nearLimit = PayableDesign.nearLimit(bounds.problem());
    BitSet atLimit = new BitSet();
    IntStream.range(0, design.grid().nodes())
        .filter(node -> nearLimit.test(design.grid().delta(node)))
        .forEach(atLimit::set);
    double elsewhere =
        bounds.largest(book.cells(), (cell, node) -> !atLimit.get(node), this::raise);
    return bounds.largest(book.cells(), (cell, node) -> atLimit.get(node), this::raise)
        > Math.max(0, elsewhere);
  }

  /** What a row needs beyond its target rate. */
  private double raise(Cell cell, int node) {
    double gap = bounds.needsGap(cell, node) ? bounds.mfr(cell, node) : 0;
    return bounds.free(cell, node)
        ? 0
        : Math.max(gap, -bounds.leastIncome(cell, node)) - bounds.targetRate(cell, node);
  }

  private List<String> objections() {
    List<String> objections = new ArrayList<>();
    DesignSummary summary = design.summary();
    double charge =
        bounds.largest(
            book.cells(),
            (cell, node) -> true,
            (cell, node) -> -design.schedule().rebatePerSecond(cell, node, Regime.TOUCH));
    if (charge > 0) {
      objections.add(
          String.format(
              Locale.ROOT,
              "it charges her up to %.4g a second for a quote at the best price",
              charge * book.moneyPerPoint()));
    }
    long unwilling =
        bounds.count(
            book.cells(),
            (cell, node) ->
                !bounds.pay().held(cell)
                    && !design.free(cell, node)
                    && bounds.quotingGain(cell, node) < 0);
    if (unwilling > 0) {
      objections.add(
          String.format(Locale.ROOT, "in %,d rows she would rather not quote", unwilling));
    }
    // The only infeasible rows of a payable schedule are those of held rates.
    long offTarget =
        summary.offTargetNodes() - (book.rebate().payable() ? summary.infeasibleRows() : 0);
    if (offTarget > 0) {
      objections.add(String.format(Locale.ROOT, "%,d rows are off target", offTarget));
    }
    if (summary.rows() == 0 && book.cells().stream().noneMatch(bounds.pay()::held)) {
      objections.add("it asks nothing of her");
    }
    if (design.model().fillRates().stream().allMatch(rate -> rate.improvePerSecond() == 0)) {
      objections.add("its model has no fills");
    }
    if (!design.band().equals(DeltaRange.ALL)
        && book.cells().stream().anyMatch(bounds.pay()::designedPerSecond)
        && shareInBand() < LEAST_SHARE_IN_BAND) {
      objections.add("she spends over a quarter of her time outside its band");
    }
    if (bounds.count(book.cells(), this::locks) > 0) {
      objections.add("it asks her to lock her own market at two ticks");
    }
    if (design.shortening().isEmpty()) {
      objections.add("it has no tiers, so each delta has rates of its own");
    }
    if (limitSetsHighestRate()) {
      objections.add("rows at her delta limit set its highest rate");
    }
    if (design.model().averaged() && book.numerics().averagingAllowance() == 0) {
      objections.add("it has no allowance for the error of averaging");
    }
    return objections;
  }

  /**
   * Of her time on the quotes that are paid per second. A line that goes on beyond the band counts
   * as within it.
   */
  private double shareInBand() {
    StationaryShares spreads = StationaryShares.of(design.model());
    double[] shares = new PositionWalk(bounds, bounds::regime, spreads).sharesByNode();
    double within = 0;
    double all = 0;
    for (Cell cell : book.cells().stream().filter(bounds.pay()::designedPerSecond).toList()) {
      for (int node = 0; node < shares.length; node++) {
        double share = spreads.share(cell) * shares[node];
        within += !bounds.free(node) || !design.free(cell, node) ? share : 0;
        all += share;
      }
    }
    return within / all;
  }
}
