package rebateadvisor.app.ledger.settle;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.InputValidator;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.Explaining;
import rebateadvisor.app.ledger.past.BookEvents;
import rebateadvisor.app.ledger.past.LedgerRun;
import rebateadvisor.app.ledger.past.PastTables;
import rebateadvisor.app.ledger.past.RecordedBooks;
import rebateadvisor.app.ledger.past.RunTerms;
import rebateadvisor.app.ledger.statement.LedgerRecords;
import rebateadvisor.app.ledger.statement.StatementPeriod;
import rebateadvisor.app.ledger.topic.DayLog;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.app.models.ModelPeriod;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.app.models.topic.ModelLog;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.feed.EventAdmission;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/**
 * What a cluster knows of the past from some time on: its models, its ledger's days and progress,
 * and its input topics. For one thread.
 */
public final class ClusterPast {
  /** An event is sent no earlier than this before its own time. */
  private static final Duration EARLY = Duration.ofHours(1);

  private final Cluster cluster;
  private final ServiceConfig config;
  private final Function<Model, Tables> openTables;
  private final Map<String, List<ModelPeriod>> periodsByBook = new TreeMap<>();
  private final Map<String, ModelEntry> entryByVersion = new HashMap<>();
  private final Map<String, Model> modelByVersion = new HashMap<>();
  private final DayLog log;
  private final LedgerRecords records;

  /**
   * @param config holds where the ledger has recorded no settings
   * @param book null for all
   * @param openTables gives a model's tables, with a reference to close
   */
  public ClusterPast(
      Cluster cluster,
      ServiceConfig config,
      @Nullable String book,
      Instant from,
      Function<Model, Tables> openTables) {
    this.cluster = cluster.committedOnly();
    this.config = config;
    this.openTables = openTables;
    Topics.require(cluster, Topics.MODELS);
    // First, so that all else is at least as new as the progress that it gives.
    records = LedgerRecords.read(cluster);
    try (ModelLog models = new ModelLog(this.cluster)) {
      models.readToEnd(
          entry -> {
            if (book == null || book.equals(entry.book())) {
              note(entry);
            }
          });
    }
    if (book != null && periodsByBook.isEmpty()) {
      throw new InvalidInputException("there is no book " + book);
    }
    log = DayLog.read(cluster, book, from);
  }

  private void note(ModelEntry entry) {
    boolean live = entry.action() == ModelEntry.Action.LIVE;
    if (live || entry.action() == ModelEntry.Action.RETIRED) {
      List<ModelPeriod> periods =
          periodsByBook.computeIfAbsent(entry.book(), book -> new ArrayList<>());
      long fromNanos = Timestamps.parse(requireNonNull(entry.effectiveFrom()));
      ModelPeriod last = periods.isEmpty() ? null : periods.get(periods.size() - 1);
      if (last != null && last.version() != null) {
        fromNanos =
            LateListings.fromNanos(
                entry,
                fromNanos,
                requireNonNull(entryByVersion.get(last.version())),
                last.fromNanos());
      }
      periods.add(new ModelPeriod(live ? entry.model() : null, fromNanos));
    }
    if (live) {
      entryByVersion.put(entry.model(), entry);
    }
  }

  Cluster cluster() {
    return cluster;
  }

  /** The ledger's zone at this time. */
  public ZoneId zoneAt(long tsNanos) {
    return log.settingsAt(tsNanos).orElse(config).ledger().zone();
  }

  List<BookDay> days(LocalDate date) {
    return periodsByBook.entrySet().stream()
        .flatMap(
            book ->
                BookDay.of(
                    book.getKey(), date, book.getValue(), log.of(book.getKey()), records, config)
                    .stream())
        .toList();
  }

  /** Whether the book's ledger has written more since this object was made. */
  boolean hasMovedOn(String book, LedgerRecords now) {
    List<ModelPeriod> periods = requireNonNull(periodsByBook.get(book));
    return BookDay.accruedToNanos(book, periods, now)
        != BookDay.accruedToNanos(book, periods, records);
  }

  /** With no events yet. */
  RecordedBooks recorded(Map<String, RunTerms> termsByBook) {
    RecordedBooks recorded = new RecordedBooks();
    termsByBook.forEach(
        (book, terms) -> recorded.addBook(book, terms.periods(), version -> model(version).book()));
    return recorded;
  }

  /** Runs the ledger's rules, and gives the accruals from the start of the period on. */
  LedgerRun.Ending run(
      RunTerms terms,
      StatementPeriod period,
      BookEvents events,
      Consumer<Accrual> accruals,
      @Nullable Explaining explaining) {
    try (PastTables tables =
        new PastTables(
            terms.periods(), version -> new ServedBook(openTables.apply(model(version))))) {
      return new LedgerRun(
              terms,
              terms.start().config(),
              tables,
              accrual -> {
                if (period.contains(accrual.minute())) {
                  accruals.accept(accrual);
                }
              },
              alert -> {},
              explaining)
          .over(events);
    }
  }

  /**
   * Hands over the input events that a day may need, checked and mended as the service does, each
   * with its book and the time when it was sent.
   *
   * @param mayBeTrimmed whether the operator vouches that no deleted record matters
   */
  void readTopics(List<BookDay> days, RecordedBooks recorded, boolean mayBeTrimmed, Sent sent) {
    long fromNanos =
        days.stream().mapToLong(day -> day.terms().start().fromNanos()).min().orElseThrow();
    Map<String, EventAdmission> stampsByBook = new HashMap<>();
    for (BookDay day : days) {
      ServiceConfig then = day.terms().start().config();
      stampsByBook.put(
          day.book(), new EventAdmission(then.grace(), then.maxClockSkew(), any -> true));
    }
    Duration skew = days.get(0).terms().start().config().maxClockSkew();
    for (String topic : Topics.INPUTS) {
      if (!mayBeTrimmed) {
        Topics.require(cluster, topic);
        requireWhole(topic, fromNanos);
      } else if (!Topics.exists(cluster, topic)) {
        continue;
      }
      cluster.readSince(
          topic,
          Instant.EPOCH.plusNanos(fromNanos).minus(EARLY).minus(skew),
          record -> {
            try {
              Event event = InputValidator.parse(topic, record.value(), record.timestamp(), skew);
              for (String book : recorded.booksOf(event)) {
                Event mended =
                    requireNonNull(stampsByBook.get(book)).mend(event, record.timestamp());
                if (mended != null) {
                  sent.accept(
                      book, PackedEvent.pack(event, record.value()).as(mended), record.timestamp());
                }
              }
            } catch (BadEventException reportedByTheService) {
              /* It is on rebate.rejects. */
            }
          });
    }
  }

  /** Takes an event from a topic. */
  interface Sent {
    void accept(String book, PackedEvent packed, long sentMillis);
  }

  /** Events that are gone would look like time not quoted, and their pay would be taken back. */
  private void requireWhole(String topic, long fromNanos) {
    try (KafkaConsumer<String, byte[]> consumer = cluster.consumerOf(topic)) {
      Map<TopicPartition, Long> beginnings = consumer.beginningOffsets(consumer.assignment());
      cluster
          .writtenEnds(beginnings.keySet())
          .forEach(
              (partition, end) -> {
                long first = requireNonNull(beginnings.get(partition));
                List<Long> stamps = new ArrayList<>();
                // Enough to pass transactions' markers and bad records.
                Cluster.readRange(
                    consumer,
                    partition,
                    first,
                    first == 0 ? 0 : Math.min(end, first + 10),
                    record -> {
                      try {
                        stamps.add(EventJson.parse(record.value()).tsNanos());
                      } catch (BadEventException passedOver) {
                        /* It says nothing of the time. */
                      }
                    });
                if (first > 0 && (stamps.isEmpty() || stamps.get(0) >= fromNanos)) {
                  throw new InvalidInputException(
                      ("partition %s of %s has lost its records before offset %s, which may be of"
                           + " this day; give the day's files, or if none of them was from %s on,"
                           + " add --allow-trimmed")
                          .formatted(
                              partition.partition(), topic, first, Timestamps.format(fromNanos)));
                }
              });
    }
  }

  private Model model(String version) {
    return modelByVersion.computeIfAbsent(
        version,
        unused ->
            Optional.ofNullable(entryByVersion.get(version))
                .orElseThrow(
                    () -> new InvalidInputException(Topics.MODELS + " has lost model " + version))
                .parseDefinition());
  }
}
