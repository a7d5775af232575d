package rebateadvisor.app.ledger.settle;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.accrual.AccrualSelection;
import rebateadvisor.app.ledger.statement.AccrualLog;
import rebateadvisor.app.ledger.statement.LedgerRecords;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.ledger.terms.TermsLog;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * Takes time that the ledger has passed out of a book's pay and obligations, or puts it back. For
 * one thread.
 */
public record Excluder(AccrualLog log, TermsLog terms) {
  /**
   * Works out the entry for the log of terms and the records that go with it, and writes nothing.
   */
  public void plan(TermsEntry.Exclusion command, Corrections corrections) {
    AccrualSelection selection = command.selection();
    requireLedgerPast(command.book(), selection.period().to());
    if (!terms.exclusions(command.book()).endsWith(command)) {
      terms.add(command);
      corrections.add(LedgerTopics.record(command));
    }
    if (!reconcile(selection, corrections)) {
      throw new InvalidInputException(
          "book %s has no accruals from %s to %s%s%s"
              .formatted(
                  command.book(),
                  selection.period().from(),
                  selection.period().to(),
                  selection.maker() == null ? "" : " for maker " + selection.maker(),
                  selection.symbol() == null ? "" : " in " + selection.symbol()));
    }
  }

  /**
   * Brings in line what the live ledger wrote for a command's minutes while that was being logged.
   */
  public void catchUp(TermsEntry.Exclusion command, TopicStore.Transaction transaction) {
    try (Corrections corrections = new Corrections()) {
      reconcile(command.selection(), corrections);
      corrections.commit(transaction);
    }
  }

  /** Says whether any record stands there. */
  private boolean reconcile(AccrualSelection selection, Corrections corrections) {
    String book = requireNonNull(selection.book());
    try (StandingAccruals standing = StandingAccruals.earnedIn(log, terms, selection)) {
      standing.reconciler(book, null, null, corrections::add).keepRules();
      return !standing.isEmpty(book);
    }
  }

  /** A retired book has no status, and has written all that it ever will. */
  private void requireLedgerPast(String book, Instant end) {
    LedgerStatus status = LedgerRecords.read(log.topics()).ledgers().get(book);
    Instant reached = status == null ? end : Instant.parse(status.eventTime());
    if (reached.isBefore(end)) {
      throw new InvalidInputException(
          "the ledger of %s has not reached %s; the latest end for now is %s"
              .formatted(book, end, reached.truncatedTo(ChronoUnit.MINUTES)));
    }
  }
}
