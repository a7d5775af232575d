package rebateadvisor.app.ledger.statement;

import java.math.BigDecimal;
import java.math.RoundingMode;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Tally;

/** A share of time, kept as its two exact terms because their quotient seldom is exact. */
public record TimeShare(BigDecimal seconds, BigDecimal outOfSeconds) {
  public static TimeShare twoSided(Tally tally) {
    return new TimeShare(
        tally.get(AccrualMeasure.TWO_SIDED_SECONDS),
        tally.get(AccrualMeasure.TWO_SIDED_DUE_SECONDS));
  }

  public static TimeShare holdingTheLot(Tally tally) {
    return new TimeShare(tally.get(AccrualMeasure.LOT_SECONDS), tally.eligibleSeconds());
  }

  public static TimeShare onTarget(Tally tally) {
    return new TimeShare(tally.get(AccrualMeasure.ON_TARGET_SECONDS), tally.eligibleSeconds());
  }

  public static TimeShare improving(Tally tally) {
    return new TimeShare(tally.get(AccrualMeasure.IMPROVE_SECONDS), tally.eligibleSeconds());
  }

  public static TimeShare atBest(Tally tally) {
    return new TimeShare(
        tally.get(AccrualMeasure.IMPROVE_SECONDS).add(tally.get(AccrualMeasure.TOUCH_SECONDS)),
        tally.eligibleSeconds());
  }

  TimeShare plus(TimeShare other) {
    return new TimeShare(seconds.add(other.seconds), outOfSeconds.add(other.outOfSeconds));
  }

  /** Decided on the exact times. */
  boolean reaches(BigDecimal least) {
    return seconds.compareTo(least.multiply(outOfSeconds)) >= 0;
  }

  /** Rounded down, so that a maker just short of an obligation is not shown as meeting it. */
  public String percent() {
    return outOfSeconds.signum() == 0
        ? "-"
        : seconds.movePointRight(2).divide(outOfSeconds, 2, RoundingMode.DOWN) + "%";
  }
}
