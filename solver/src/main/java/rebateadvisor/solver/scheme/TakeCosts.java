package rebateadvisor.solver.scheme;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import rebateadvisor.solver.model.Fees;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Side;

/** What a market order costs, and which parts of a basket can matter. */
final class TakeCosts {
  /**
   * One option's part of the search for a basket.
   *
   * @param overhang how far beyond the nodes its result is needed, in whole blocks
   */
  record Pass(int option, int shift, int maxLots, int overhang) {
    int reach() {
      return maxLots * Math.abs(shift);
    }
  }

  final List<Pass> passes;

  /** How far beyond the nodes any pass reads. */
  final int margin;

  private final SpreadChain chain;
  private final Fees fees;
  private final double[][] halfSpreads;

  private TakeCosts(SpreadChain chain, Fees fees, double[][] halfSpreads, List<Pass> passes) {
    this.chain = chain;
    this.fees = fees;
    this.halfSpreads = halfSpreads;
    this.passes = passes;
    margin = passes.stream().mapToInt(pass -> pass.overhang + pass.reach()).max().orElse(0);
  }

  /** Every basket of the options whose lots change her risk; trading any other only costs. */
  static TakeCosts of(Model model, RiskGrid grid, SpreadChain chain) {
    int maxLots = model.book().maker().maxTakeLots();
    int[] options =
        IntStream.range(0, model.book().options().size())
            .filter(option -> maxLots * grid.shift(option) != 0)
            .toArray();
    int total = Arrays.stream(options).map(option -> maxLots * Math.abs(grid.shift(option))).sum();
    List<Pass> passes = new ArrayList<>();
    int done = 0;
    for (int option : options) {
      done += maxLots * Math.abs(grid.shift(option));
      // Beyond what the options so far can move nothing is finite, and beyond what the rest can
      // move nothing is needed.
      passes.add(
          new Pass(
              option, grid.shift(option), maxLots, Lanes.roundUp(Math.min(done, total - done))));
    }
    double[][] halfSpreads =
        chain.mix(
            cell ->
                cell.side() == Side.BID
                    ? model.meanSpreadTicks(cell.option(), cell.spreadTicks())
                        * model.tick(cell.option())
                        / 2
                    : 0);
    return new TakeCosts(chain, model.book().fees(), halfSpreads, passes);
  }

  TakeCosts withPasses(List<Pass> fewer) {
    return new TakeCosts(chain, fees, halfSpreads, fewer);
  }

  /** Half the spread and the fee for each lot, and the fee for the order. */
  double of(int state, int option, int lots) {
    return lots * (halfSpreads[option][chain.level(state, option)] + fees.perContract())
        + fees.perOrder();
  }
}
