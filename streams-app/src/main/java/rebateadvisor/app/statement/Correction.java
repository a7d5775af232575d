package rebateadvisor.app.statement;

import java.util.EnumSet;
import java.util.Set;
import rebateadvisor.app.accrual.Accrual;
import rebateadvisor.app.accrual.Measure;
import rebateadvisor.app.accrual.Tally;

/**
 * What an operator does to a minute. Each is linear in the minute's records, earlier corrections
 * among them, and sums to zero once it has been applied.
 */
public enum Correction {
  /** Cancels money and quoting. Fills happened, and time already excluded keeps its reason. */
  EXCLUDE {
    @Override
    void addChange(Accrual record, Tally change) {
      Tally tally = record.tally();
      CANCELLED.forEach(measure -> change.add(measure, tally.get(measure).negate()));
      change.add(Measure.OPERATOR_SECONDS, tally.eligibleSeconds());
      change.add(Measure.EXCLUDED_SECONDS, tally.eligibleSeconds());
    }
  },

  /** Puts the minute back as the ledger wrote it. */
  UNDO {
    @Override
    void addChange(Accrual record, Tally change) {
      if (record.correction() != null) {
        change.subtract(record.tally());
      }
    }
  };

  private static final Set<Measure> CANCELLED = cancelled();

  abstract void addChange(Accrual record, Tally change);

  private static Set<Measure> cancelled() {
    EnumSet<Measure> kept =
        EnumSet.of(Measure.EXCLUDED_SECONDS, Measure.FILLS, Measure.FILLED_CONTRACTS);
    kept.addAll(Measure.REASONS);
    return EnumSet.complementOf(kept);
  }
}
