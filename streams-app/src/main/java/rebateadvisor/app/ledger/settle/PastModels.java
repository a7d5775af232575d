package rebateadvisor.app.ledger.settle;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.past.PastTables;
import rebateadvisor.app.ledger.past.RunTerms;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.ledger.terms.TermsLog;
import rebateadvisor.app.ledger.topic.Archive;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.app.models.ModelPeriod;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.app.models.topic.ModelTopics;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.text.Sha256;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/** Which model each book had at each time, and the schedule by which that paid. For one thread. */
final class PastModels {
  private final Archive archive;
  private final TermsLog log;
  private final Function<Model, PaySchedule> solve;
  private final Map<String, List<ModelPeriod>> periodsByBook = new TreeMap<>();
  private final Map<String, ModelEntry> entryByVersion = new HashMap<>();
  private final Map<String, Model> modelByVersion = new HashMap<>();

  /** By version, those that paid before schedules were stored, and had to be solved again. */
  private final Map<String, PaySchedule> solved = new TreeMap<>();

  /** A null book stands for all. */
  PastModels(
      TopicStore topics, @Nullable String book, TermsLog log, Function<Model, PaySchedule> solve) {
    archive = new Archive(topics);
    this.log = log;
    this.solve = solve;
    topics.require(Topics.MODELS);
    topics.read(
        Topics.MODELS,
        ModelTopics.MODELS.values(
            entry -> {
              if (book == null || book.equals(entry.book())) {
                note(entry);
              }
            }));
    if (book != null && periodsByBook.isEmpty()) {
      throw new InvalidInputException("there is no book " + book);
    }
  }

  private void note(ModelEntry entry) {
    boolean live = entry.action() == ModelEntry.Action.LIVE;
    if (live || entry.action() == ModelEntry.Action.RETIRED) {
      List<ModelPeriod> periods =
          periodsByBook.computeIfAbsent(entry.book(), book -> new ArrayList<>());
      long fromNanos = Timestamps.parse(requireNonNull(entry.effectiveFrom()));
      ModelPeriod last = periods.isEmpty() ? null : periods.get(periods.size() - 1);
      if (last != null && last.version() != null) {
        ModelEntry before = requireNonNull(entryByVersion.get(last.version()));
        fromNanos = LateListings.fromNanos(entry, fromNanos, before, last.fromNanos());
      }
      periods.add(new ModelPeriod(live ? entry.model() : null, fromNanos));
    }
    if (live) {
      entryByVersion.put(entry.model(), entry);
    }
  }

  Set<String> books() {
    return periodsByBook.keySet();
  }

  List<ModelPeriod> periods(String book) {
    return requireNonNull(periodsByBook.get(book));
  }

  Model model(String version) {
    ModelEntry entry = entryByVersion.get(version);
    if (entry == null) {
      throw new InvalidInputException(Topics.MODELS + " has lost model " + version);
    }
    return modelByVersion.computeIfAbsent(version, unused -> entry.parseDefinition());
  }

  /**
   * A model's period is cut wherever another schedule of it began to pay, as after an upgrade to
   * another solver.
   */
  PastTables tables(RunTerms terms) {
    String book = terms.start().book();
    List<ModelPeriod> periods = new ArrayList<>(terms.periods());
    terms.periods().stream()
        .map(ModelPeriod::version)
        .filter(Objects::nonNull)
        .distinct()
        .forEach(
            version ->
                log.schedules(book, version).keySet().stream()
                    .skip(1)
                    .filter(fromNanos -> version.equals(terms.versionAt(fromNanos)))
                    .forEach(fromNanos -> periods.add(new ModelPeriod(version, fromNanos))));
    return new PastTables(periods, (version, fromNanos) -> schedule(book, version, fromNanos));
  }

  private PaySchedule schedule(String book, String version, long fromNanos) {
    NavigableMap<Long, TermsEntry.StoredSchedule> logged = log.schedules(book, version);
    if (logged.isEmpty()) {
      return solved.computeIfAbsent(version, unused -> solve.apply(model(version)));
    }
    TermsEntry.StoredSchedule entry =
        Objects.requireNonNullElse(logged.floorEntry(fromNanos), logged.firstEntry()).getValue();
    return PaySchedule.read(
        model(version),
        version,
        archive.readWhole(entry.digest(), entry.archived(), "the schedule of model " + version));
  }

  /** Archives the schedules that had to be solved again, and gives their entries for the log. */
  List<TermsEntry> storeSolved(Instant now, String by) {
    List<TermsEntry> entries = new ArrayList<>();
    solved.forEach(
        (version, schedule) -> {
          byte[] stored = schedule.write();
          String digest = Sha256.of(stored);
          List<Long> archived = archive.writeWhole(digest, stored);
          entries.add(
              new TermsEntry.StoredSchedule(
                  now.toString(), by, schedule.book().name(), version, 0, digest, archived));
        });
    return entries;
  }
}
