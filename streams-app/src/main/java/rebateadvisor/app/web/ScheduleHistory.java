package rebateadvisor.app.web;

import static java.util.Objects.requireNonNull;

import io.javalin.http.HttpStatus;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.terms.TermsLog;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.app.models.topic.ModelTopics;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.precompute.text.Sha256;
import rebateadvisor.solver.model.Model;

/** The models that have paid in a book, and when. */
record ScheduleHistory(String book, List<ModelEntry> changes, TermsLog terms) {
  /** In event time. The start is null for the book's first, and the end for its live one. */
  record InForce(String model, @Nullable String from, @Nullable String to) {}

  static ScheduleHistory read(TopicStore topics, String book) {
    List<ModelEntry> changes = new ArrayList<>();
    topics.read(
        Topics.MODELS,
        ModelTopics.MODELS.values(
            entry -> {
              if (entry.book().equals(book)
                  && (entry.action() == ModelEntry.Action.LIVE
                      || entry.action() == ModelEntry.Action.RETIRED)) {
                changes.removeIf(earlier -> fromNanos(earlier) >= fromNanos(entry));
                changes.add(entry);
              }
            }));
    return new ScheduleHistory(book, changes, LedgerTopics.readTerms(topics, Instant.now()));
  }

  private static long fromNanos(ModelEntry entry) {
    return Instant.EPOCH.until(
        Instant.parse(requireNonNull(entry.effectiveFrom())), ChronoUnit.NANOS);
  }

  /** Newest first. */
  List<InForce> versions() {
    List<InForce> versions = new ArrayList<>();
    for (int at = 0; at < changes.size(); at++) {
      ModelEntry entry = changes.get(at);
      if (entry.action() == ModelEntry.Action.LIVE) {
        versions.add(
            0,
            new InForce(
                entry.model(),
                fromNanos(entry) == 0 ? null : entry.effectiveFrom(),
                at + 1 == changes.size() ? null : changes.get(at + 1).effectiveFrom()));
      }
    }
    return versions;
  }

  /** The model is solved again, so this refuses it unless that gives the rates that were paid. */
  FirmSchedule schedule(String version, String maker, Function<Model, Tables> open) {
    ModelEntry entry =
        changes.stream()
            .filter(each -> each.model().equals(version) && each.definition() != null)
            .findFirst()
            .orElseThrow(() -> Refusal.notFound("book " + book + " has had no such model"));
    try (Tables tables = open.apply(entry.parseDefinition())) {
      String digest = Sha256.of(PaySchedule.of(tables).write());
      if (terms.schedules(book, version).values().stream()
          .anyMatch(paid -> !paid.digest().equals(digest))) {
        throw new Refusal(
            HttpStatus.CONFLICT,
            "this model was paid by an earlier solver's rates; the explanation of any minute has"
                + " them");
      }
      return FirmSchedule.of(new ServedBook(tables), maker);
    }
  }
}
