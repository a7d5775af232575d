package rebateadvisor.app.statement;

import java.math.BigDecimal;
import java.math.RoundingMode;
import rebateadvisor.app.accrual.Measure;
import rebateadvisor.app.accrual.Tally;

/** A share of time, kept as its two exact terms because their quotient seldom is exact. */
public record Share(BigDecimal seconds, BigDecimal outOfSeconds) {
  public static Share twoSided(Tally tally) {
    return new Share(
        tally.get(Measure.TWO_SIDED_SECONDS), tally.get(Measure.TWO_SIDED_DUE_SECONDS));
  }

  public static Share onTarget(Tally tally) {
    return new Share(tally.get(Measure.ON_TARGET_SECONDS), tally.eligibleSeconds());
  }

  public static Share improving(Tally tally) {
    return new Share(tally.get(Measure.IMPROVE_SECONDS), tally.eligibleSeconds());
  }

  public static Share atBest(Tally tally) {
    return new Share(
        tally.get(Measure.IMPROVE_SECONDS).add(tally.get(Measure.TOUCH_SECONDS)),
        tally.eligibleSeconds());
  }

  /** Rounded down, so that a maker just short of an obligation is not shown as meeting it. */
  public String percent() {
    return outOfSeconds.signum() == 0
        ? "-"
        : seconds.movePointRight(2).divide(outOfSeconds, 2, RoundingMode.DOWN) + "%";
  }
}
