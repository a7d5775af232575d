package rebateadvisor.app.ledger.cases;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.ledger.terms.TermsEntry.CaseAction;
import rebateadvisor.app.ledger.terms.TermsLog;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * Stops a command that the logged settings say needs approval. Its first run opens a case, and once
 * another person has approved that, the same command goes through, once.
 */
public final class SecondPerson {
  private SecondPerson() {}

  /**
   * {@code change} says in full what the command would do. Gives the approving case, if one was
   * needed.
   */
  public static Optional<String> require(
      TopicStore topics, LedgerSettings.Guarded kind, String change, String user) {
    TermsLog log = LedgerTopics.readTerms(topics, Instant.now());
    if (!log.newestSettings().secondPerson().contains(kind)) {
      return Optional.empty();
    }
    CaseFile asked =
        new Cases(log)
            .all().stream()
                .filter(
                    file -> file.state() == CaseFile.State.OPEN && change.equals(file.request()))
                .findFirst()
                .orElseGet(
                    () ->
                        requireNonNull(
                            write(topics, CaseAction.Kind.REQUEST, Cases.OPERATIONS, change, user)
                                .file()));
    if (asked.askedBy() != null) {
      throw new InvalidInputException(
          "nothing is changed, as ledger.second_person has %s; have case %s approved on the dashboard, and run this again"
              .formatted(kind.label(), asked.id()));
    }
    Objection objection =
        write(topics, CaseAction.Kind.CARRY_OUT, asked.id(), change, user).objection();
    if (objection != null) {
      throw new InvalidInputException(objection.message());
    }
    return Optional.of(asked.id());
  }

  private static Cases.StepResult write(
      TopicStore topics, CaseAction.Kind action, String target, String text, String user) {
    CaseAction step = CaseAction.of(user, action, target, text, List.of());
    try (TopicStore.Transaction transaction = topics.begin()) {
      transaction.send(LedgerTopics.record(step));
      transaction.commit();
    }
    return new Cases(LedgerTopics.readTerms(topics, Instant.now())).resultOf(step).orElseThrow();
  }
}
