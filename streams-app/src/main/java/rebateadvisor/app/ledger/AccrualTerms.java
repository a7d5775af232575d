package rebateadvisor.app.ledger;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Stretch;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Prices;

/**
 * The terms on which one side of a maker's quote accrues until something changes. {@link #money} is
 * where time becomes money.
 *
 * @param measure the measure that its seconds go to: a standing, or a reason for exclusion
 * @param rate price points per lot per second
 * @param quotedSize contracts, whatever their price; 0 if she is not quoting
 * @param withheld why the money at that rate is refused her; null if it is not
 * @param allotted her contracts of a shared lot; null if she is paid for a whole one
 * @param paidFillsPerSecond the fills that the model expects, where they are paid for
 * @param pair both sides together, kept on the bid's terms alone
 */
record AccrualTerms(
    AccrualMeasure measure,
    boolean onTarget,
    double rate,
    Stretch.@Nullable Withheld withheld,
    double quotedSize,
    @Nullable BigDecimal allotted,
    double paidFillsPerSecond,
    @Nullable Pair pair) {
  private static final int SHARE_PLACES = 12;
  private static final Set<AccrualMeasure> ELIGIBLE =
      EnumSet.of(
          AccrualMeasure.IMPROVE_SECONDS,
          AccrualMeasure.TOUCH_SECONDS,
          AccrualMeasure.ABSENT_SECONDS);

  /**
   * Her two sides, while she is due to quote them.
   *
   * @param widthNanos -1 unless she quotes both, and they can rest
   * @param firmMeets whether any maker of her firm meets the obligations; null unless her accruals
   *     carry that
   */
  record Pair(long widthNanos, boolean meetsObligations, @Nullable Boolean firmMeets) {}

  static AccrualTerms excluded(AccrualMeasure reason) {
    return unpaid(reason, false, 0);
  }

  static AccrualTerms unpaid(AccrualMeasure measure, boolean onTarget, double quotedSize) {
    return new AccrualTerms(measure, onTarget, 0, null, quotedSize, null, 0, null);
  }

  boolean eligible() {
    return ELIGIBLE.contains(measure);
  }

  AccrualTerms with(Pair bothSides) {
    return new AccrualTerms(
        measure, onTarget, rate, withheld, quotedSize, allotted, paidFillsPerSecond, bothSides);
  }

  /** Whether it is money that can be refused her. A charge never is. */
  boolean earns() {
    return rate > 0 && withheld == null && (allotted == null || allotted.signum() > 0);
  }

  /** Nothing is rounded: a rate is the decimal that the advice and the exports print. */
  BigDecimal money(long nanos, Book book) {
    return Decimals.shortest(rate)
        .multiply(BigDecimal.valueOf(nanos, 9))
        .multiply(book.multiplier())
        .multiply(contracts(book));
  }

  private BigDecimal contracts(Book book) {
    return allotted == null ? book.contractsPerLot() : allotted;
  }

  void addTo(Tally tally, long nanos, Book book) {
    BigDecimal seconds = BigDecimal.valueOf(nanos, 9);
    tally.add(measure, seconds);
    if (!eligible()) {
      tally.add(AccrualMeasure.EXCLUDED_SECONDS, seconds);
    }
    if (onTarget) {
      tally.add(AccrualMeasure.ON_TARGET_SECONDS, seconds);
    }
    if (rate != 0) {
      BigDecimal money = money(nanos, book);
      tally.add(withheld != null ? AccrualMeasure.WITHHELD : AccrualMeasure.REBATE, money);
      if (rate < 0) {
        tally.add(AccrualMeasure.CHARGES, money);
      }
    }
    if (allotted != null && measure != AccrualMeasure.ABSENT_SECONDS) {
      tally.add(
          AccrualMeasure.LOT_SECONDS,
          allotted
              .divide(book.contractsPerLot(), SHARE_PLACES, RoundingMode.DOWN)
              .multiply(seconds));
    }
    if (paidFillsPerSecond > 0) {
      tally.add(
          AccrualMeasure.EXPECTED_CONTRACTS,
          Decimals.shortest(paidFillsPerSecond).multiply(seconds).multiply(contracts(book)));
    }
    if (quotedSize > 0) {
      tally.add(AccrualMeasure.QUOTED_SECONDS, seconds);
      tally.add(AccrualMeasure.SIZE_SECONDS, Decimals.shortest(quotedSize).multiply(seconds));
    }
    if (pair != null) {
      tally.add(AccrualMeasure.TWO_SIDED_DUE_SECONDS, seconds);
      if (pair.meetsObligations) {
        tally.add(AccrualMeasure.TWO_SIDED_SECONDS, seconds);
      }
      if (pair.firmMeets != null) {
        tally.add(AccrualMeasure.FIRM_DUE_SECONDS, seconds);
        tally.add(
            AccrualMeasure.FIRM_TWO_SIDED_SECONDS, pair.firmMeets ? seconds : BigDecimal.ZERO);
      }
      if (pair.widthNanos >= 0) {
        tally.add(AccrualMeasure.BOTH_QUOTED_SECONDS, seconds);
        tally.add(
            AccrualMeasure.WIDTH_SECONDS, Prices.fromNanos(pair.widthNanos).multiply(seconds));
      }
    }
  }
}
