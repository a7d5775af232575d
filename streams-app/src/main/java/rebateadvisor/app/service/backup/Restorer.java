package rebateadvisor.app.service.backup;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.alert.topic.AlertTopic;
import rebateadvisor.app.eventtime.SavedBook;
import rebateadvisor.app.input.MakerAdmission;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.kafka.TopicCatalog;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.DayInput;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.past.Settlement;
import rebateadvisor.app.ledger.statement.LedgerRecords;
import rebateadvisor.app.ledger.statement.MonthClosing;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.ledger.terms.TermsLog;
import rebateadvisor.app.ledger.topic.Archive;
import rebateadvisor.app.ledger.topic.DayLog;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.app.state.Json;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * Puts a backup into a cluster that has paid nothing yet. Records get new offsets there, so all
 * that names an offset is rewritten. For one use, on one thread.
 */
public final class Restorer {
  /** A running ledger reports its progress several times within this. */
  private static final Duration SIGN_OF_LIFE = Duration.ofSeconds(3);

  private static final Duration PATIENCE = Duration.ofMinutes(5);

  private static final Duration LAST_SECONDS = Duration.ofSeconds(30);

  private final Path directory;
  private final BackupManifest backup;
  private final TopicStore topics;
  private final EventSender sender;
  private final Map<String, SavedBook> books = new TreeMap<>();
  private final Map<Long, Long> archivedAt = new HashMap<>();

  /** The backup must have been checked. */
  public Restorer(Path directory, BackupManifest backup, TopicStore topics, EventSender sender) {
    this.directory = directory;
    this.backup = backup;
    this.topics = topics;
    this.sender = sender;
  }

  public void restore(String by) throws InterruptedException {
    requireFresh();
    forEach(
        TopicCatalog.LEDGER_BOOKS,
        kept -> {
          String[] key = requireNonNull(kept.key()).split("\\|", 2);
          books
              .computeIfAbsent(key[0], book -> new SavedBook(new TreeMap<>()))
              .put(key[1], kept.value());
        });
    // A newer release's entry is refused here, before anything is written.
    TermsLog terms = new TermsLog();
    forEach(Topics.TERMS, kept -> terms.add(kept.key(), kept.value()));
    List<TopicStore.Span> progress = topics.spans(Topics.PROGRESS);
    Thread.sleep(SIGN_OF_LIFE.toMillis());
    boolean running = !progress.equals(topics.spans(Topics.PROGRESS));

    String id = UUID.randomUUID().toString();
    Map<String, List<Long>> saved = new TreeMap<>();
    books.forEach(
        (name, book) -> {
          book.forgetUntaken();
          saved.put(name, new Archive(topics).writeWhole(id, SavedBook.FORMAT.writeRecord(book)));
        });
    // The books first, so that the ledger writes nothing more of its own start.
    log(
        new TermsEntry.Restoration(
            Instant.now().toString(), by, id, false, backup.inputFromNanos(), saved));
    if (running) {
      awaitLedger(0);
    }

    forEach(
        Topics.ARCHIVE,
        kept ->
            archivedAt.put(
                kept.offset(),
                new Archive(topics)
                    .write(
                        requireNonNull(kept.key()), out -> out.accept(requireNonNull(kept.value())))
                    .get(0)));
    forEach(Topics.TERMS, this::restoreTerm);
    sender.flush();
    forEach(Topics.MODELS, kept -> sender.send(kept.to(Topics.MODELS, 0)));
    InputRestorer input =
        new InputRestorer(
            topics,
            sender,
            () -> Topics.INPUTS.stream().flatMap(topic -> readers(topic).stream()).toList());
    restoreDays(input);
    restoreAccruals();
    restoreStatus();
    sender.flush();
    if (running) {
      awaitLedger(1);
    }
    TopicStore.Span status = topics.spans(Topics.STATUS).get(0);
    Map<String, LedgerStatus> before = LedgerRecords.read(topics).ledgers();
    input.restore(books, terms.newestSettings().positionsFromFills());
    if (running) {
      awaitLastSeconds(status.between(status.to(), status.to()), before);
    }
    log(
        new TermsEntry.Restoration(
            Instant.now().toString(), by, id, true, backup.inputFromNanos(), saved));
  }

  private void requireFresh() {
    TermsLog terms = LedgerTopics.readTerms(topics, Instant.EPOCH);
    String found =
        terms.restoration() != null
            ? "has been restored to before"
            : topics.spans(Topics.ACCRUALS).stream().anyMatch(span -> span.to() > 0)
                ? "already has accruals"
                : topics.spans(Topics.DAYS).get(0).to() > 0
                    ? "has a ledger that has begun to take events"
                    : terms.ofCases(0).isEmpty() ? null : "already has cases";
    if (found != null) {
      throw new InvalidInputException(
          "nothing is restored, as the cluster "
              + found
              + "; restore into a new one, before its feeds are started");
    }
    for (String topic : Topics.INPUTS) {
      if (topics.spans(topic).size() < partitionsOf(topic)) {
        throw new InvalidInputException(
            "nothing is restored, as %s must have at least %s partitions, as in the backup, but has %s"
                .formatted(topic, partitionsOf(topic), topics.spans(topic).size()));
      }
    }
  }

  private void log(TermsEntry entry) {
    sender.send(LedgerTopics.record(entry));
    sender.flush();
  }

  /** A ledger that starts later finds all of it in the topics. */
  private void awaitLedger(int step) throws InterruptedException {
    for (Instant end = Instant.now().plus(PATIENCE); ; Thread.sleep(200)) {
      Map<String, byte[]> status = topics.newest(Topics.STATUS);
      if (books.keySet().stream()
          .map(book -> status.get(SavedBook.restoredKey(book)))
          .allMatch(said -> said != null && Json.read(said, Integer.class) >= step)) {
        return;
      }
      if (Instant.now().isAfter(end)) {
        throw new KafkaException(
            "the running service has not taken up the restored books; see its log, and restore into"
                + " a new cluster");
      }
    }
  }

  /**
   * The ledger reads its last seconds of events again, and until it has, they cannot be explained.
   * A book that had none says nothing.
   */
  private void awaitLastSeconds(TopicStore.Span unread, Map<String, LedgerStatus> before)
      throws InterruptedException {
    Map<String, Long> waiting = new HashMap<>();
    before.forEach(
        (book, status) ->
            waiting.put(
                LedgerStatus.key(book), Objects.requireNonNullElse(status.accruedToNanos(), 0L)));
    TopicStore.Span span = unread;
    for (Instant end = Instant.now().plus(LAST_SECONDS);
        !waiting.isEmpty() && Instant.now().isBefore(end);
        Thread.sleep(200)) {
      span = span.between(span.to(), topics.spans(Topics.STATUS).get(0).to());
      topics.read(
          span,
          record ->
              waiting.computeIfPresent(
                  record.key(),
                  (key, nanos) ->
                      record.value() == null
                              || requireNonNull(
                                      LedgerTopics.STATUS.read(record.value()).accruedToNanos())
                                  >= nanos
                          ? null
                          : nanos));
    }
  }

  private void restoreTerm(SegmentReader.Kept kept) {
    TermsEntry entry = TermsLog.read(kept.key(), kept.value());
    if (entry instanceof TermsEntry.StoredSchedule old) {
      sender.send(
          LedgerTopics.record(
              new TermsEntry.StoredSchedule(
                  old.ts(),
                  old.by(),
                  old.book(),
                  old.model(),
                  old.fromNanos(),
                  old.digest(),
                  moved(old.archived()))));
    } else if (!(entry instanceof TermsEntry.Restoration old)) {
      sender.send(kept.to(Topics.TERMS, 0));
    } else if (old.finished()) {
      sender.send(
          LedgerTopics.record(
              new TermsEntry.Command(old.ts(), old.by(), "restore", "Restored from a backup")));
    }
  }

  /** An offset that the archive had lost stays as it was, and is refused when it is needed. */
  private List<Long> moved(List<Long> archived) {
    return archived.stream().map(offset -> archivedAt.getOrDefault(offset, offset)).toList();
  }

  private void restoreDays(InputRestorer input) {
    Set<Map<String, Long>> ends = new HashSet<>();
    forEachDay(settlement -> ends.add(settlement.inputEnds()), kept -> {});
    UnaryOperator<Map<String, Long>> movedEnds = input.offsetsAfter(ends);
    forEachDay(
        settlement ->
            DayLog.records(settlement.movedTo(this::moved, movedEnds.apply(settlement.inputEnds())))
                .forEach(
                    part ->
                        sender.send(
                            new ProducerRecord<>(
                                Topics.DAYS,
                                0,
                                Instant.parse(settlement.ts()).toEpochMilli(),
                                part.key(),
                                part.value()))),
        kept -> sender.send(kept.to(Topics.DAYS, 0)));
  }

  private void forEachDay(Consumer<Settlement> settlements, Consumer<SegmentReader.Kept> starts) {
    Map<String, ByteArrayOutputStream> unfinished = new HashMap<>();
    forEach(
        Topics.DAYS,
        kept -> {
          if (DayLog.isOfSettlement(requireNonNull(kept.key()))) {
            DayLog one = new DayLog(List.of(), new ArrayList<>());
            one.add(kept.key(), requireNonNull(kept.value()), unfinished);
            one.settlements().forEach(settlements);
          } else {
            starts.accept(kept);
          }
        });
  }

  /**
   * Writes the records that each month was closed on, and notes where they end, before it writes
   * later ones.
   */
  private void restoreAccruals() {
    List<MonthClosing> closings = new ArrayList<>();
    forEach(
        Topics.STATUS,
        kept -> {
          if (requireNonNull(kept.key()).startsWith(MonthClosing.KEY_PREFIX)) {
            closings.add(MonthClosing.FORMAT.readRecord(kept.value()));
          }
        });
    closings.sort(
        Comparator.comparingLong(
            closing -> closing.endOffsets().values().stream().reduce(0L, Long::sum)));
    Map<String, Long> roundByBook = new HashMap<>();
    books.forEach((name, book) -> roundByBook.put(name, book.read(SavedBook.ROUND).orElse(0L)));
    long leastRound = roundByBook.values().stream().min(Long::compare).orElse(0L);
    Consumer<SegmentReader.Kept> send =
        kept -> {
          // The restored ledger will write the later ones again.
          if (kept.round() <= leastRound
              || kept.round() <= roundByBook.getOrDefault(Accrual.read(kept.value()).book(), 0L)) {
            sender.send(kept.to(Topics.ACCRUALS, null));
          }
        };
    List<SegmentReader> readers = readers(Topics.ACCRUALS);
    for (MonthClosing closing : closings) {
      readers.forEach(reader -> reader.takeBefore(closing.endOffset(reader.partition), send));
      sender.flush();
      Map<Integer, Long> ends = new TreeMap<>();
      topics
          .spans(Topics.ACCRUALS)
          .forEach(span -> ends.put(span.partition().partition(), span.to()));
      sender.send(
          Topics.STATUS,
          MonthClosing.KEY_PREFIX + closing.month(),
          MonthClosing.FORMAT.writeRecord(closing.movedTo(topics.idOf(Topics.ACCRUALS), ends)));
    }
    readers.forEach(reader -> reader.takeBefore(Long.MAX_VALUE, send));
  }

  private void restoreStatus() {
    forEach(
        Topics.STATUS,
        kept -> {
          if (Stream.of(LedgerStatus.key(""), MakerAdmission.key(""), DayInput.KEY_PREFIX)
              .anyMatch(requireNonNull(kept.key())::startsWith)) {
            sender.send(Topics.STATUS, kept.key(), kept.value());
          }
        });
    // Only a book's own alerts have anything left to clear them.
    forEach(
        Topics.ALERTS,
        kept -> {
          Alert alert = AlertTopic.ALERTS.read(kept.value());
          SavedBook book = books.get(alert.book());
          if (book != null
              && alert.state() == Alert.State.RAISED
              && new Alerts(alert.book(), book, InstantSource.system(), any -> {})
                  .stands(alert.kind(), alert.subject())) {
            sender.send(Topics.ALERTS, kept.key(), kept.value());
          }
        });
    forEach(
        Topics.FIX_SESSIONS, kept -> sender.send(Topics.FIX_SESSIONS, kept.key(), kept.value()));
  }

  private void forEach(String topic, Consumer<SegmentReader.Kept> out) {
    readers(topic).forEach(reader -> reader.takeBefore(Long.MAX_VALUE, out));
  }

  private List<SegmentReader> readers(String topic) {
    return IntStream.range(0, partitionsOf(topic))
        .mapToObj(partition -> new SegmentReader(directory, backup, topic, partition))
        .toList();
  }

  private int partitionsOf(String topic) {
    return backup.partitions().getOrDefault(topic, 0);
  }
}
