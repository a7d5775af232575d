package rebateadvisor.app.ledger.statement;

import java.util.EnumSet;
import java.util.Set;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Tally;

/**
 * What an operator does to a minute. Each is linear in the minute's records, earlier corrections
 * among them, and sums to zero once it has been applied.
 */
public enum Correction {
  /** Cancels money and quoting. Fills happened, and time already excluded keeps its reason. */
  EXCLUDE {
    @Override
    public void addChange(Accrual record, Tally change) {
      Tally tally = record.tally();
      CANCELLED.forEach(measure -> change.add(measure, tally.get(measure).negate()));
      change.add(AccrualMeasure.OPERATOR_SECONDS, tally.eligibleSeconds());
      change.add(AccrualMeasure.EXCLUDED_SECONDS, tally.eligibleSeconds());
    }
  },

  /** Puts the minute back as the ledger and any settlement wrote it. */
  UNDO {
    @Override
    public void addChange(Accrual record, Tally change) {
      if (record.byOperator()) {
        change.subtract(record.tally());
      }
    }
  };

  private static final Set<AccrualMeasure> CANCELLED = cancelled();

  public abstract void addChange(Accrual record, Tally change);

  private static Set<AccrualMeasure> cancelled() {
    EnumSet<AccrualMeasure> kept =
        EnumSet.of(
            AccrualMeasure.EXCLUDED_SECONDS, AccrualMeasure.FILLS, AccrualMeasure.FILLED_CONTRACTS);
    kept.addAll(AccrualMeasure.REASONS);
    return EnumSet.complementOf(kept);
  }
}
