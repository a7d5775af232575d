package rebateadvisor.app.ledger.cases;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.ledger.terms.TermsLog;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.app.models.topic.ModelTopics;

/**
 * Every action of a person that changed money or a model, from the pages and the command line
 * alike.
 */
public final class AuditTrail {
  /** The command line words a model change's reason so. */
  private static final Pattern DEED =
      Pattern.compile("[A-Z][a-z ]+ by (.+?)(?:[:.] .*| \\(without notice\\).*)?", Pattern.DOTALL);

  /** {@code about} is a book or a case, or empty for the whole exchange. */
  public record Deed(String ts, String user, String action, String about, String text) {}

  private AuditTrail() {}

  /** Oldest first. */
  public static List<Deed> read(TopicStore topics) {
    TermsLog log = LedgerTopics.readTerms(topics, Instant.EPOCH);
    List<Deed> deeds = new ArrayList<>();
    for (TermsEntry entry : log.entries(TermsEntry.class)) {
      if (entry instanceof TermsEntry.Publication start) {
        deeds.add(new Deed(start.ts(), start.by(), "settings", "", start.settings()));
      } else if (entry instanceof TermsEntry.SettingsPeriod past && past.reason() != null) {
        deeds.add(new Deed(past.ts(), past.by(), "past_settings", "", past.reason()));
      } else if (entry instanceof TermsEntry.Exclusion exclusion) {
        deeds.add(
            new Deed(
                exclusion.ts(),
                exclusion.by(),
                exclusion.selected().action().label(),
                exclusion.book(),
                "From %s to %s: %s"
                    .formatted(
                        exclusion.selected().from(),
                        exclusion.selected().to(),
                        exclusion.reason())));
      } else if (entry instanceof TermsEntry.Adjustment money) {
        deeds.add(
            new Deed(
                money.ts(),
                money.by(),
                "adjust",
                money.firm(),
                "%s in %s: %s"
                    .formatted(money.amount().toPlainString(), money.month(), money.reason())));
      } else if (entry instanceof TermsEntry.Restoration step && step.finished()) {
        deeds.add(new Deed(step.ts(), step.by(), "restore", "", "Restored from a backup"));
      } else if (entry instanceof TermsEntry.Command command) {
        deeds.add(new Deed(command.ts(), command.by(), command.action(), "", command.text()));
      }
    }
    for (CaseFile file : new Cases(log).all()) {
      requireNonNull(file.history()).stream()
          .filter(step -> !step.action().equals("alert"))
          .forEach(
              step ->
                  deeds.add(
                      new Deed(
                          step.ts(),
                          step.user(),
                          step.actionInFull(),
                          "case %s, %s".formatted(file.id(), file.subject()),
                          step.text())));
    }
    topics.read(
        Topics.MODELS,
        ModelTopics.MODELS.values(
            entry -> {
              Matcher deed = DEED.matcher(entry.reason());
              deeds.add(
                  new Deed(
                      entry.ts(),
                      entry.request() != null && deed.matches() ? deed.group(1) : "the service",
                      "model_" + entry.action().label(),
                      entry.book(),
                      "Model " + entry.model() + ". " + entry.reason()));
            }));
    deeds.sort(Comparator.comparing(deed -> Instant.parse(deed.ts)));
    return deeds;
  }
}
