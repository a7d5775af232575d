package rebateadvisor.app.ledger.accrual;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
import rebateadvisor.solver.model.Labelled;

/** A figure of an accrual. Each adds up over records; docs/concepts/ledger.md defines them. */
public enum AccrualMeasure implements Labelled {
  IMPROVE_SECONDS,
  TOUCH_SECONDS,
  ABSENT_SECONDS,
  EXCLUDED_SECONDS,
  /** Money, net of {@link #CHARGES}. */
  REBATE,
  /** The part of the rebate that accrued at negative rates, so 0 or less. */
  CHARGES,
  ON_TARGET_SECONDS,
  /** The reasons, which add up to {@link #EXCLUDED_SECONDS}. */
  HALTED_SECONDS,
  CLOSED_SECONDS,
  NO_MARKET_SECONDS,
  GAP_SECONDS,
  AT_LIMIT_SECONDS,
  OPERATOR_SECONDS,
  /** Time not excluded with any quote on this side, and contracts × seconds over it. */
  QUOTED_SECONDS,
  SIZE_SECONDS,
  /**
   * On the bid's record only: time with neither side excluded, and the part within the obligations.
   */
  TWO_SIDED_DUE_SECONDS,
  TWO_SIDED_SECONDS,
  /**
   * On the bid's record only: due time with both sides quoted, and price points × seconds over it.
   */
  BOTH_QUOTED_SECONDS,
  WIDTH_SECONDS,
  FILLS,
  FILLED_CONTRACTS,
  /**
   * Money that her quotes or fills would have earned, but for a {@link Stretch.Withheld} reason.
   */
  WITHHELD,
  /**
   * Under a programme, on the bid's record of a firm's first maker: the firm's due time, and the
   * part in which any of its makers was two-sided.
   */
  FIRM_DUE_SECONDS,
  FIRM_TWO_SIDED_SECONDS,
  /** Where the lot is shared: seconds × the part of it that was hers. */
  LOT_SECONDS,
  /** The part of the rebate that was paid for fills, and the contracts that it was paid on. */
  FILL_REBATE,
  PAID_CONTRACTS,
  /** The paid contracts that the model expects of the time for which she held the lot. */
  EXPECTED_CONTRACTS;

  /** The reasons for excluding time. */
  public static final Set<AccrualMeasure> REASONS =
      Collections.unmodifiableSet(EnumSet.range(HALTED_SECONDS, OPERATOR_SECONDS));

  private final String label = Labelled.super.label();

  @Override
  public String label() {
    return label;
  }

  /** Whether a record gives it even when it is zero. */
  boolean alwaysWritten() {
    return compareTo(REBATE) <= 0;
  }
}
