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
import rebateadvisor.solver.scheme.RiskGrid;

/** Why an exchange could not file and pay a schedule, whatever keys it came from. */
final class Payability {
  private static final double LEAST_SHARE_IN_BAND = 0.75;

  private final Design design;
  private final RebateBounds bounds;
  private final Book book;
  private final Findings all = new Findings();

  /** What some rows show. */
  private static final class Findings {
    double lowestRate;
    long unwillingRows;
    boolean locks;

    /**
     * The most that a row needs beyond its target rate, where her limit is a fill away and where
     * not.
     */
    double raiseAtLimit;

    double raiseElsewhere;

    void add(Findings more) {
      lowestRate = Math.min(lowestRate, more.lowestRate);
      unwillingRows += more.unwillingRows;
      locks |= more.locks;
      raiseAtLimit = Math.max(raiseAtLimit, more.raiseAtLimit);
      raiseElsewhere = Math.max(raiseElsewhere, more.raiseElsewhere);
    }
  }

  private Payability(Design design) {
    this.design = design;
    bounds = design.bounds();
    book = design.model().book();
    RiskGrid grid = design.grid();
    Predicate<BigDecimal> nearLimit = PayableDesign.nearLimit(bounds.problem());
    BitSet atLimit = new BitSet();
    IntStream.range(0, grid.nodes())
        .filter(node -> nearLimit.test(grid.delta(node)))
        .forEach(atLimit::set);
    bounds
        .eachCell(
            book.cells(),
            cell -> {
              Findings found = new Findings();
              for (int node : bounds.problem().openNodes(cell)) {
                see(cell, node, atLimit.get(node), found);
              }
              return found;
            })
        .forEach(all::add);
  }

  /** Empty if it is payable. */
  static List<String> objections(Design design) {
    return new Payability(design).objections();
  }

  private void see(Cell cell, int node, boolean atLimit, Findings found) {
    found.lowestRate =
        Math.min(found.lowestRate, design.schedule().rebatePerSecond(cell, node, Regime.TOUCH));
    if (bounds.free(node)) {
      return;
    }
    found.unwillingRows += bounds.quotingGain(cell, node) < 0 ? 1 : 0;
    found.locks |=
        cell.spreadTicks() == 2
            && cell.side() == Side.BID
            && bounds.needsGap(cell, node)
            && design.grid().after(node, cell.option(), Side.ASK) >= 0
            && bounds.needsGap(new Cell(cell.option(), Side.ASK, 2), node);
    double need =
        Math.max(
            bounds.needsGap(cell, node) ? bounds.mfr(cell, node) : 0,
            -bounds.leastIncome(cell, node));
    double raise = need - bounds.targetRate(cell, node);
    if (atLimit) {
      found.raiseAtLimit = Math.max(found.raiseAtLimit, raise);
    } else {
      found.raiseElsewhere = Math.max(found.raiseElsewhere, raise);
    }
  }

  private List<String> objections() {
    List<String> objections = new ArrayList<>();
    DesignSummary summary = design.summary();
    if (all.lowestRate < 0) {
      objections.add(
          String.format(
              Locale.ROOT,
              "it charges her up to %.4g a second for a quote at the best price",
              -all.lowestRate * book.moneyPerPoint()));
    }
    if (all.unwillingRows > 0) {
      objections.add(
          String.format(Locale.ROOT, "in %,d rows she would rather not quote", all.unwillingRows));
    }
    if (summary.offTargetNodes() > 0) {
      objections.add(
          String.format(Locale.ROOT, "%,d rows are off target", summary.offTargetNodes()));
    }
    if (summary.rows() == 0) {
      objections.add("it asks nothing of her");
    }
    if (design.model().fillRates().stream().allMatch(rate -> rate.improvePerSecond() == 0)) {
      objections.add("its model has no fills");
    }
    if (!design.band().equals(DeltaRange.ALL)
        && design.occupancy().shareIn(design.band()) < LEAST_SHARE_IN_BAND) {
      objections.add("she spends over a quarter of her time outside its band");
    }
    if (all.locks) {
      objections.add("it asks her to lock her own market at two ticks");
    }
    if (design.shortening().isEmpty()) {
      objections.add("it has no tiers, so each delta has rates of its own");
    }
    if (all.raiseAtLimit > all.raiseElsewhere) {
      objections.add("rows at her delta limit set its highest rate");
    }
    if (design.model().averaged() && book.numerics().averagingAllowance() == 0) {
      objections.add("it has no allowance for the error of averaging");
    }
    return objections;
  }
}
