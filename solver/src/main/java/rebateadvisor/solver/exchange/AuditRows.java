package rebateadvisor.solver.exchange;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import rebateadvisor.solver.design.RebateBounds;
import rebateadvisor.solver.internal.occupancy.Market;
import rebateadvisor.solver.internal.occupancy.Moves;
import rebateadvisor.solver.internal.occupancy.Occupancy;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.BestResponse;
import rebateadvisor.solver.scheme.FillValues;
import rebateadvisor.solver.scheme.Schedule;

/** Holds the maker's best response to a schedule against the targets, row by row. */
final class AuditRows {
  private final Market market;
  private final RebateBounds bounds;
  private final Schedule schedule;
  private final BestResponse response;
  private final Occupancy occupancy;

  AuditRows(RebateBounds bounds, Schedule schedule, BestResponse response) {
    market = new Market(bounds.problem().model(), bounds.problem().grid());
    this.bounds = bounds;
    this.schedule = schedule.meanIn(market.model);
    this.response = response;
    occupancy = new Occupancy(Moves.of(market, schedule, response));
  }

  Performance performance() {
    return Performance.of(occupancy);
  }

  List<AuditRow> all() {
    List<AuditRow> rows = new ArrayList<>();
    for (Cell cell : market.book.cells()) {
      // A maker who may pull her quote has a choice at one tick too.
      if (cell.spreadTicks() > 1 || market.book.rebate().kind().freeToQuote()) {
        int[] states =
            IntStream.range(0, market.states)
                .filter(state -> market.cells(state).contains(cell))
                .toArray();
        for (int node : bounds.problem().openNodes(cell)) {
          if (!bounds.free(cell, node)) {
            rows.add(row(cell, node, states));
          }
        }
      }
    }
    return List.copyOf(rows);
  }

  private AuditRow row(Cell cell, int node, int[] states) {
    Regime target = bounds.target(cell, node);
    Set<Regime> regimes = EnumSet.noneOf(Regime.class);
    double time = 0;
    double offTarget = 0;
    double paid = 0;
    double paidOffTarget = 0;
    for (int state : states) {
      Regime regime = response.regime(state, cell, node);
      double share = occupancy.share(state, node) * market.weight(cell);
      double rebate =
          regime == Regime.STAND_ASIDE ? 0 : share * schedule.rebatePerSecond(cell, node, regime);
      regimes.add(regime);
      time += share;
      paid += rebate;
      if (regime != target) {
        offTarget += share;
        paidOffTarget += rebate;
      }
    }
    boolean oneTick = cell.spreadTicks() == 1;
    double touch = schedule.rebatePerSecond(cell, node, Regime.TOUCH);
    double improve = oneTick ? touch : schedule.rebatePerSecond(cell, node, Regime.IMPROVE);
    FillValues range = response.solution().fillValues();
    double worst = target == Regime.IMPROVE ? range.least(cell, node) : range.most(cell, node);
    double breakEven = oneTick ? 0 : 0 - bounds.problem().income(cell).improveAdvantage(worst);
    if (market.model.paysPerContract(cell.option())) {
      // Her other choice is to stand aside, which such a design counts on.
      breakEven =
          Math.max(breakEven, -bounds.problem().income(cell).perSecond(target, worst) - touch);
    }
    boolean holds = response.alwaysChooses(target, cell, node);
    double money = Occupancy.HOUR_SECONDS * market.moneyPerPoint;
    return new AuditRow(
        cell,
        node,
        target,
        regimes.size() == 1 ? regimes.iterator().next() : null,
        holds,
        improve,
        touch,
        breakEven,
        time,
        offTarget,
        money * paid,
        money * paidOffTarget,
        money * time * AuditRow.excessGap(target, holds, improve - touch, breakEven));
  }
}
