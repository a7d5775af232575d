package rebateadvisor.app.ledger.statement;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import rebateadvisor.app.kafka.CorrectionWriter;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualSelection;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.solver.model.InvalidInputException;

/** Corrects one book's accruals over a period that the ledger has finished. */
public final class Corrector {

  private static final int MAX_REASON_LENGTH = 500;

  private final AccrualLog log;
  private final AccrualSelection selection;
  private final Correction correction;
  private final String reason;

  /** The selection must name a book. */
  public Corrector(
      AccrualLog log, AccrualSelection selection, Correction correction, String reason) {
    if (reason.isBlank() || reason.length() > MAX_REASON_LENGTH) {
      throw new InvalidInputException(
          "--reason must say why, in at most " + MAX_REASON_LENGTH + " characters");
    }
    this.log = log;
    this.selection = selection;
    this.correction = correction;
    this.reason = reason;
    requireLedgerPast(requireNonNull(selection.book()), selection.period().to());
  }

  /** The records that {@link #apply} would write now. */
  public List<Accrual> plan() {
    CorrectionPlan plan = new CorrectionPlan(correction);
    log.read(selection, plan::add);
    if (plan.sawNoRecord()) {
      throw new InvalidInputException(
          "book %s has no accruals from %s to %s%s%s"
              .formatted(
                  selection.book(),
                  selection.period().from(),
                  selection.period().to(),
                  selection.maker() == null ? "" : " for maker " + selection.maker(),
                  selection.symbol() == null ? "" : " in " + selection.symbol()));
    }
    return plan.accruals(
        reason,
        new Accrual.Origin(
            correction == Correction.UNDO ? Accrual.Action.UNDO : Accrual.Action.EXCLUDE,
            Instant.now().toString(),
            selection.period().from().toString(),
            selection.period().to().toString(),
            selection.maker(),
            selection.symbol()));
  }

  /** Writes all the correcting records or none, and returns them. */
  public List<Accrual> apply() {
    try (CorrectionWriter writer = new CorrectionWriter(log.cluster())) {
      List<Accrual> accruals = plan();
      accruals.forEach(accrual -> writer.send(LedgerTopics.ACCRUALS.record(accrual)));
      writer.commit();
      return accruals;
    }
  }

  private void requireLedgerPast(String book, Instant end) {
    LedgerStatus status = LedgerRecords.read(log.cluster()).ledgers().get(book);
    if (status == null) {
      throw new InvalidInputException("the ledger has no book " + book);
    }
    Instant reached = Instant.parse(status.eventTime());
    if (reached.isBefore(end)) {
      throw new InvalidInputException(
          "the ledger of %s has not reached %s; the latest end for now is %s"
              .formatted(book, end, reached.truncatedTo(ChronoUnit.MINUTES)));
    }
  }
}
