package example;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Fees;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Maker;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Numerics;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.RiskLimit;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.SpreadJumps;
import rebateadvisor.solver.model.SpreadStates;
import rebateadvisor.solver.model.TickLadder;

/** Designs the rebates for one option. All figures are made up. */
public final class LeastRebates {
  private LeastRebates() {}

  public static void main(String[] args) {
    Design design = RebateDesigner.design(model(), 1);
    if (design.failure().isPresent()) {
      throw new IllegalStateException("the schedule " + design.failure().get());
    }
    design.summary().warnings().forEach(System.err::println);

    System.out.println("Rebates per second for the bid, at a spread of two ticks");
    for (int node = 0; node < design.grid().nodes(); node++) {
      RebateRow row = design.row(new Cell(0, Side.BID, 2), node);
      if (row != null) {
        System.out.printf(
            Locale.ROOT,
            "delta %4.1f  improve %9.6f  touch %9.6f%n",
            design.grid().delta(node),
            row.improveRebate(),
            row.touchRebate());
      }
    }
    System.out.println("Rows off target: " + design.summary().offTargetNodes());
  }

  private static Model model() {
    RiskLimit delta =
        new RiskLimit(new BigDecimal("2"), /* runningPenalty= */ 0.02, /* terminalPenalty= */ 0.05);
    Maker maker =
        new Maker(
            /* horizonSeconds= */ 4,
            delta,
            /* vega= */ null,
            /* maxTakeLots= */ 2,
            /* takeRatePerSecond= */ 1);
    Book book =
        new Book(
            "XYZ",
            TickLadder.uniform(new BigDecimal("0.05")),
            /* spreadLevels= */ 2,
            List.of(Option.of("CALL", new BigDecimal("0.5"))),
            maker,
            new Fees(/* perContract= */ 0.004, /* perOrder= */ 0.0005),
            new RebateTerms(
                List.of(0.0, 0.01), RebateTerms.DEFAULT_MARGIN, RebateTerms.TwoTick.BOTH),
            Numerics.DEFAULT,
            /* lotSize= */ 1,
            /* multiplier= */ new BigDecimal("100"));

    List<FillRate> fillRates =
        book.cells().stream()
            .map(cell -> cell.spreadTicks() == 1 ? new FillRate(0.1, 0.5) : new FillRate(0.05, 0.3))
            .toList();

    SpreadStates states = SpreadStates.of(book);
    int narrow = states.stateOf(1);
    int wide = states.stateOf(2);
    SpreadJumps jumps =
        new SpreadJumps(
            states,
            List.of(new SpreadJumps.Jump(narrow, wide, 3), new SpreadJumps.Jump(wide, narrow, 2)));
    return new Model(book, fillRates, jumps);
  }
}
