package rebateadvisor.app.ledger.statement;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import rebateadvisor.app.ledger.Accrual;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.topic.LedgerStatuses;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.solver.model.InvalidInputException;

/** Corrects one book's accruals over a period that the ledger has finished. */
public final class Corrector {
  /** Shared by all operators: Kafka lets only the last to claim it commit. */
  private static final String TRANSACTIONAL_ID = "rebate-advisor-exclude";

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
    return plan.accruals(reason);
  }

  /** Writes all the correcting records or none, and returns them. */
  public List<Accrual> apply() {
    try (KafkaProducer<String, byte[]> producer =
        log.cluster()
            .with("producer." + ProducerConfig.TRANSACTIONAL_ID_CONFIG, TRANSACTIONAL_ID)
            .producer()) {
      // Before reading, so that no other correction can be committed between our read and write.
      producer.initTransactions();
      List<Accrual> accruals = plan();
      if (!accruals.isEmpty()) {
        commit(producer, accruals);
      }
      return accruals;
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failed send fails the commit.
  private static void commit(KafkaProducer<String, byte[]> producer, List<Accrual> accruals) {
    try {
      producer.beginTransaction();
      for (Accrual accrual : accruals) {
        producer.send(LedgerTopics.ACCRUALS.record(accrual));
      }
      producer.commitTransaction();
    } catch (KafkaException e) {
      throw new KafkaException(
          "the correction was not confirmed, perhaps because another began meanwhile; it is safe to"
              + " run this one again",
          e);
    }
  }

  private void requireLedgerPast(String book, Instant end) {
    LedgerStatus status = LedgerStatuses.read(log.cluster()).get(book);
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
