package rebateadvisor.app.service.backup;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.RestoredInput;
import rebateadvisor.app.kafka.TopicCatalog;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.settle.ClusterPast;
import rebateadvisor.app.ledger.settle.DailySettler;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * Adds to a backup what a cluster has written since. The service may be running: the parts are read
 * in an order that makes them agree. For one use, on one thread.
 */
public final class BackupWriter {
  /** Only people and the start of a day write to these, and every correction does. */
  private static final List<String> LOGS = List.of(Topics.TERMS, Topics.DAYS, Topics.MODELS);

  /**
   * Of these the newest records are kept. The status comes first, so that it promises no accrual
   * that the saved books lack.
   */
  private static final List<String> SNAPSHOTS =
      List.of(Topics.STATUS, Topics.FIX_SESSIONS, TopicCatalog.LEDGER_BOOKS, Topics.ALERTS);

  /** An event may be sent this long before its own time. */
  private static final Duration EARLY = Duration.ofHours(2);

  private static final int MOST_ATTEMPTS = 20;

  private final TopicStore topics;
  private final Path directory;
  private final boolean mayBeTrimmed;
  private final List<Segment> segments = new ArrayList<>();
  private final Map<String, Integer> partitions = new TreeMap<>();
  private final List<String> warnings = new ArrayList<>();
  private long copied;

  public BackupWriter(TopicStore topics, Path directory, boolean mayBeTrimmed) {
    this.topics = topics;
    this.directory = directory;
    this.mayBeTrimmed = mayBeTrimmed;
  }

  public BackupManifest write(Instant now) throws IOException {
    Stream.concat(
            LOGS.stream(),
            Stream.of(Topics.ACCRUALS, Topics.ARCHIVE, Topics.STATUS, TopicCatalog.LEDGER_BOOKS))
        .forEach(topics::require);
    requireOwnDirectory();
    try (FileChannel channel =
            FileChannel.open(
                directory.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        FileLock lock = channel.tryLock()) {
      if (lock == null) {
        throw new InvalidInputException("another backup is being written to " + directory);
      }
      String id = topics.idOf(Topics.ACCRUALS);
      BackupManifest before =
          Files.exists(directory.resolve(BackupManifest.FILE))
              ? BackupManifest.read(directory)
              : new BackupManifest("", id, 0, Map.of(), List.of());
      if (!before.accrualsId().equals(id)) {
        throw new InvalidInputException(
            "--out must be a new directory, as %s has the backup of another cluster, from %s"
                .formatted(directory, before.ts()));
      }
      long inputFromNanos = copyAll(before, now);
      BackupManifest manifest =
          new BackupManifest(now.toString(), id, inputFromNanos, partitions, segments);
      manifest.write(directory);
      removeUnused();
      return manifest;
    }
  }

  /** How many records of the logs and the input were new. */
  public long copied() {
    return copied;
  }

  public List<String> warnings() {
    return warnings;
  }

  /** Gives the event time from which it has the input. */
  private long copyAll(BackupManifest before, Instant now) throws IOException {
    // Before the rest, as a day that is settled meanwhile only needs less.
    ClusterPast recent = pastFrom(now);
    LocalDate first =
        LocalDate.ofInstant(Instant.EPOCH.plusNanos(recent.reachedNanos()), ZoneOffset.UTC)
            .minusDays(DailySettler.LOOK_BACK_DAYS);
    ClusterPast past = pastFrom(first.atStartOfDay(ZoneOffset.UTC).toInstant());
    long neededNanos = past.inputNeededFromNanos(first);
    for (TopicStore.Span span : snapshotAndEnds()) {
      copyLog(span, before);
    }
    for (TopicStore.Span span : spans(Topics.INPUTS)) {
      long from =
          Math.max(
              span.from(),
              topics.offsetAt(span, Instant.EPOCH.plusNanos(neededNanos).minus(EARLY)));
      List<Segment> kept =
          before.of(span.partition().topic(), span.partition().partition()).stream()
              .filter(each -> each.to() > from)
              .toList();
      copyRest(
          span.between(from, span.to()),
          kept.isEmpty() || kept.get(0).from() > from ? List.of() : whole(kept));
    }
    return Math.max(neededNanos, pastFrom(now).inputWholeFromNanos());
  }

  private ClusterPast pastFrom(Instant from) {
    return new ClusterPast(
        topics,
        ServiceConfig.defaults(),
        null,
        from,
        model -> {
          throw new IllegalStateException("a backup runs no day");
        });
  }

  /**
   * Saves the snapshots, and gives the ends of the logs and accruals at a moment when no correction
   * was under way.
   */
  private List<TopicStore.Span> snapshotAndEnds() throws IOException {
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      segments.clear();
      List<TopicStore.Span> logs = spans(LOGS);
      for (String topic : SNAPSHOTS.stream().filter(topics::exists).toList()) {
        for (TopicStore.Span span : spans(List.of(topic))) {
          // A store is whole only between two transactions. The status has several writers, and
          // must have all that was committed.
          snapshot(topic.equals(Topics.STATUS) ? span : topics.committed(span));
        }
      }
      List<TopicStore.Span> money = spans(List.of(Topics.ACCRUALS, Topics.ARCHIVE));
      // This waits for any transaction that is open there.
      money.forEach(
          span ->
              topics.read(
                  span.between(Math.max(span.from(), span.to() - 1), span.to()), record -> {}));
      if (logs.equals(spans(LOGS))) {
        return Stream.concat(logs.stream(), money.stream()).toList();
      }
    }
    throw new KafkaException(
        "corrections or cases were being written all the time, so nothing is saved; run this"
            + " again");
  }

  private void snapshot(TopicStore.Span span) throws IOException {
    Map<String, ConsumerRecord<String, byte[]>> newest = new TreeMap<>();
    topics.read(
        span,
        record ->
            newest.compute(
                Objects.toString(record.key(), ""),
                (key, old) -> record.value() == null ? null : record));
    segments.add(Segment.write(directory, span, newest.values()::forEach));
  }

  private void copyLog(TopicStore.Span span, BackupManifest before) throws IOException {
    List<Segment> kept = whole(before.of(span.partition().topic(), span.partition().partition()));
    long end = kept.isEmpty() ? 0 : kept.get(kept.size() - 1).to();
    if (end > span.to()) {
      throw new InvalidInputException(
          "%s ends at offset %s, but the backup has it up to %s; the cluster has lost records, so keep this backup and restore from it"
              .formatted(span.partition(), span.to(), end));
    }
    if (span.from() > end && !mayBeTrimmed) {
      throw new InvalidInputException(
          "%s has lost its records before offset %s, which the backup lacks; if none of them matters, add --allow-trimmed"
              .formatted(span.partition(), span.from()));
    }
    copyRest(span, kept);
  }

  /** The first segments, up to one that is damaged. */
  private List<Segment> whole(List<Segment> old) {
    List<Segment> whole = old.stream().takeWhile(each -> each.isWhole(directory)).toList();
    if (whole.size() < old.size()) {
      warnings.add(
          old.get(whole.size()).file(directory)
              + " was missing or damaged, so its records are copied again");
    }
    return whole;
  }

  private void copyRest(TopicStore.Span span, List<Segment> kept) throws IOException {
    segments.addAll(kept);
    TopicStore.Span rest =
        span.between(
            Math.max(span.from(), kept.isEmpty() ? 0 : kept.get(kept.size() - 1).to()), span.to());
    if (rest.from() < rest.to()) {
      Segment added =
          Segment.write(
              directory,
              rest,
              out ->
                  topics.read(
                      rest,
                      record -> {
                        if (!RestoredInput.FOR_ADVICE.marks(record.headers())) {
                          out.accept(record);
                        }
                      }));
      segments.add(added);
      copied += added.records();
    }
  }

  private List<TopicStore.Span> spans(List<String> names) {
    List<TopicStore.Span> spans =
        names.stream().flatMap(topic -> topics.spans(topic).stream()).toList();
    spans.forEach(
        span ->
            partitions.merge(
                span.partition().topic(), span.partition().partition() + 1, Math::max));
    return spans;
  }

  private void requireOwnDirectory() throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      Set<String> names =
          files.map(file -> String.valueOf(file.getFileName())).collect(Collectors.toSet());
      // A first backup that was cut short has left only its lock and segments.
      if (!names.isEmpty() && !names.contains(BackupManifest.FILE) && !names.contains("lock")) {
        throw new InvalidInputException(
            "--out must be an empty directory or an earlier backup's, but "
                + directory
                + " has other files");
      }
    }
  }

  private void removeUnused() throws IOException {
    Set<Path> used =
        segments.stream().map(each -> each.file(directory)).collect(Collectors.toSet());
    try (Stream<Path> files = Files.list(directory)) {
      for (Path file :
          files
              .filter(each -> each.toString().endsWith(Segment.ENDING) && !used.contains(each))
              .toList()) {
        Files.delete(file);
      }
    }
  }
}
