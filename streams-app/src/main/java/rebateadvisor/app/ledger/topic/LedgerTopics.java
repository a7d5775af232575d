package rebateadvisor.app.ledger.topic;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import org.apache.kafka.clients.producer.ProducerRecord;
import rebateadvisor.app.input.MakerAdmission;
import rebateadvisor.app.kafka.Topic;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.DayInput;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.ledger.terms.TermsLog;

/** The ledger's records, with their types. */
public final class LedgerTopics {
  public static final Topic<Accrual> ACCRUALS =
      new Topic<>(Topics.ACCRUALS, Accrual::key, Accrual::write, Accrual::read);
  public static final Topic<LedgerStatus> STATUS =
      Topic.json(Topics.STATUS, status -> LedgerStatus.key(status.book()), LedgerStatus.FORMAT);

  public static final Topic<MakerAdmission> ADMISSIONS =
      Topic.json(
          Topics.STATUS, admission -> MakerAdmission.key(admission.book()), MakerAdmission.FORMAT);

  public static final Topic<DayInput> INPUTS =
      Topic.json(Topics.STATUS, DayInput::key, DayInput.FORMAT);

  private LedgerTopics() {}

  public static ProducerRecord<String, byte[]> record(TermsEntry entry) {
    return new ProducerRecord<>(Topics.TERMS, TermsLog.keyOf(entry), TermsLog.write(entry));
  }

  /**
   * The log of terms, whole for event times from this one on. It is empty where the topics are
   * missing, or hidden from this user.
   */
  public static TermsLog readTerms(TopicStore topics, Instant from) {
    TermsLog log = new TermsLog();
    if (topics.exists(Topics.TERMS)) {
      topics.read(Topics.TERMS, record -> log.add(record.key(), record.value()));
    }
    if (topics.exists(Topics.DAYS)) {
      // A day later, in case the clocks of the two releases disagreed.
      Instant until =
          log.entries(TermsEntry.Publication.class).stream()
              .findFirst()
              .map(first -> Instant.parse(first.ts()).plus(Duration.ofDays(1)))
              .orElse(null);
      // This release's days are there too, and the log has their settings already.
      log.addEarlier(
          DayLog.readSettings(topics, from, until).stream()
              .filter(
                  entry ->
                      log.loggedFrom(requireNonNull(entry.book()), entry.fromNanos())
                          > entry.fromNanos())
              .toList());
    }
    return log;
  }
}
