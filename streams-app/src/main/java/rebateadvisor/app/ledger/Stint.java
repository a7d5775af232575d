package rebateadvisor.app.ledger;

import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.accrual.Measure;
import rebateadvisor.app.accrual.Tally;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Prices;

/**
 * What holds for one side of a maker's quote until something changes.
 *
 * @param time the measure that its seconds go to: a standing, or a reason for exclusion
 * @param rate price points per lot per second
 * @param quotedSize contracts, whatever their price; 0 if she is not quoting
 * @param pair both sides together, kept on the bid's stint alone
 */
record Stint(Measure time, boolean onTarget, double rate, double quotedSize, @Nullable Pair pair) {
  private static final Set<Measure> ELIGIBLE =
      EnumSet.of(Measure.IMPROVE_SECONDS, Measure.TOUCH_SECONDS, Measure.ABSENT_SECONDS);

  /**
   * Her two sides, while neither is excluded. The width is -1 unless she quotes both, uncrossed.
   */
  record Pair(long widthNanos, boolean meetsObligations) {}

  static Stint excluded(Measure reason) {
    return new Stint(reason, false, 0, 0, null);
  }

  boolean eligible() {
    return ELIGIBLE.contains(time);
  }

  Stint with(Pair bothSides) {
    return new Stint(time, onTarget, rate, quotedSize, bothSides);
  }

  /** Nothing is rounded: a rate is the decimal that the advice and the exports print. */
  void addTo(Tally tally, long nanos, Book book) {
    BigDecimal seconds = BigDecimal.valueOf(nanos, 9);
    tally.add(time, seconds);
    if (!eligible()) {
      tally.add(Measure.EXCLUDED_SECONDS, seconds);
    }
    if (onTarget) {
      tally.add(Measure.ON_TARGET_SECONDS, seconds);
    }
    if (rate != 0) {
      BigDecimal money =
          Decimals.shortest(rate)
              .multiply(seconds)
              .multiply(book.multiplier())
              .multiply(BigDecimal.valueOf(book.lotSize()));
      tally.add(Measure.REBATE, money);
      if (rate < 0) {
        tally.add(Measure.CHARGES, money);
      }
    }
    if (quotedSize > 0) {
      tally.add(Measure.QUOTED_SECONDS, seconds);
      tally.add(Measure.SIZE_SECONDS, Decimals.shortest(quotedSize).multiply(seconds));
    }
    if (pair != null) {
      tally.add(Measure.TWO_SIDED_DUE_SECONDS, seconds);
      if (pair.meetsObligations) {
        tally.add(Measure.TWO_SIDED_SECONDS, seconds);
      }
      if (pair.widthNanos >= 0) {
        tally.add(Measure.BOTH_QUOTED_SECONDS, seconds);
        tally.add(Measure.WIDTH_SECONDS, Prices.fromNanos(pair.widthNanos).multiply(seconds));
      }
    }
  }
}
