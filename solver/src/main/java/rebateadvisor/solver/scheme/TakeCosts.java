package rebateadvisor.solver.scheme;

import java.util.Arrays;
import java.util.stream.IntStream;
import rebateadvisor.solver.model.Fees;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Side;

/** What a market order costs, and how far along a row a part of a basket can matter. */
final class TakeCosts {
  final int maxLots;

  /** The options whose lots change her risk; trading any other only costs. */
  final int[] options;

  /**
   * For each pass, how far beyond the nodes its result is needed and can be finite: the lesser of
   * what the options so far and the options still to come can move.
   */
  final int[] overhang;

  /** How far beyond the nodes any pass reads. */
  final int margin;

  private final SpreadChain chain;
  private final Fees fees;
  private final double[][] halfSpreads;

  TakeCosts(Model model, RiskGrid grid, SpreadChain chain) {
    this.chain = chain;
    fees = model.book().fees();
    maxLots = model.book().maker().maxTakeLots();
    halfSpreads =
        chain.mix(cell -> cell.side() == Side.BID ? QuoteIncome.of(model, cell).halfSpread() : 0);
    options =
        IntStream.range(0, halfSpreads.length)
            .filter(option -> maxLots * grid.shift(option) != 0)
            .toArray();
    int[] reach =
        Arrays.stream(options).map(option -> maxLots * Math.abs(grid.shift(option))).toArray();
    int total = Arrays.stream(reach).sum();
    overhang = new int[options.length];
    int done = 0;
    int furthest = 0;
    for (int pass = 0; pass < options.length; pass++) {
      done += reach[pass];
      overhang[pass] = Math.min(done, total - done);
      furthest = Math.max(furthest, overhang[pass] + reach[pass]);
    }
    margin = furthest;
  }

  /** Half the spread and the fee per contract. */
  double perLot(int state, int option) {
    return halfSpreads[option][chain.level(state, option)] + fees.perContract();
  }

  double perOrder() {
    return fees.perOrder();
  }
}
