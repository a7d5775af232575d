package rebateadvisor.app.ledger.surveillance;

import java.util.List;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.solver.market.Event;

/**
 * What the ledger saw of one maker in a minute.
 *
 * @param mismatches her reports that her fills did not bear out
 * @param hedgesPerSecond how fast the model has her hedge
 * @param moneyPerPoint for one lot
 */
public record MakerMinute(
    String maker,
    long fromNanos,
    long toNanos,
    List<SideMinute> sides,
    List<Misreport> mismatches,
    HedgeSigns hedging,
    double hedgesPerSecond,
    double moneyPerPoint) {
  /**
   * One side of one option.
   *
   * @param sharers how many makers were paid there at a time, on average, and at least 1
   * @param quote hers at the minute's end
   */
  public record SideMinute(
      String symbol,
      MinuteSigns signs,
      Tally tally,
      double sharers,
      Event.@Nullable MakerQuote quote) {}

  /** A position as she reported it, and as her fills make it. */
  public record Misreport(Event.Position report, double counted) {}

  public Tally tally() {
    Tally sum = new Tally();
    sides.forEach(side -> sum.add(side.tally));
    return sum;
  }
}
