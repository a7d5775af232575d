package rebateadvisor.solver.model;

import java.util.List;
import java.util.stream.Stream;

/**
 * What the exchange pays today, to compare with. It is never served.
 *
 * @param touch at 1..m ticks, in price points for a contract that rests a second or is filled. A
 *     lot is lot_size contracts, so this is also the figure per lot in the solver's units
 */
public record ExistingSchedule(Per per, List<Double> touch, List<Double> improve) {
  /** What a rebate is paid for. */
  public enum Per implements Labelled {
    /** A second of resting quote. */
    SECOND,
    /** A filled contract. */
    CONTRACT
  }

  public ExistingSchedule {
    touch = List.copyOf(touch);
    improve = List.copyOf(improve);
    Rules.require(
        touch.size() == improve.size(), "improve", "have as many entries as touch", improve);
    Stream.concat(touch.stream(), improve.stream())
        .forEach(rebate -> Rules.require(Double.isFinite(rebate), "a rebate", "be finite", rebate));
  }

  public double rebate(Regime regime, int spreadTicks) {
    return (regime == Regime.IMPROVE ? improve : touch).get(spreadTicks - 1);
  }

  /**
   * What it pays on average in a second of quoting, which is all that the maker's problem depends
   * on.
   */
  public double rebatePerSecond(Model model, Cell cell, Regime regime) {
    return rebate(regime, cell.spreadTicks())
        * (per == Per.CONTRACT ? model.fillRate(cell).perSecond(regime) : 1);
  }
}
