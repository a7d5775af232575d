package rebateadvisor.app.kafka;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_COMPACT;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_DELETE;
import static org.apache.kafka.common.config.TopicConfig.DELETE_RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MAX_MESSAGE_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.streams.StreamsConfig;
import rebateadvisor.app.kafka.TopicSpec.Keeps;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * Every topic of the service with its settings. Kafka Streams' internal topics are here too, so
 * that they are printed, created and checked as the others are. A topology that gains a store or a
 * repartition needs a line here.
 */
public final class TopicCatalog {
  private static final String ADVICE_BY_BOOK = "rebate-advisor-advice-by-book-repartition";
  private static final String ADVICE_LATEST = "rebate-advisor-advice-latest-changelog";
  private static final String LEDGER_BY_BOOK = "rebate-advisor-ledger-by-book-repartition";
  public static final String LEDGER_BOOKS = "rebate-advisor-ledger-books-changelog";
  private static final String LEDGER_WAITING = "rebate-advisor-ledger-waiting-changelog";
  private static final String ADVICE_PARKED = "rebate-advisor-advice-parked-changelog";
  private static final String LEDGER_PARKED = "rebate-advisor-ledger-parked-changelog";

  /** Kafka Streams' internal topics. A book's state is in the partition that its name hashes to. */
  static final List<String> INTERNAL =
      List.of(
          ADVICE_BY_BOOK,
          ADVICE_LATEST,
          LEDGER_BY_BOOK,
          LEDGER_BOOKS,
          LEDGER_WAITING,
          ADVICE_PARKED,
          LEDGER_PARKED);

  static final String UNLIMITED = "-1";

  private static final Duration SEGMENT_AGE = Duration.ofMinutes(10);

  /** What Kafka Streams gives a repartition topic. */
  private static final int SEGMENT_BYTES = 50 << 20;

  private final int partitions;
  private final Map<String, String> properties;

  /** Takes the config file's {@code partitions} and its {@code kafka} properties. */
  public TopicCatalog(int partitions, Map<String, String> properties) {
    this.partitions = partitions;
    this.properties = Map.copyOf(properties);
  }

  public List<TopicSpec> all() {
    return Stream.concat(Topics.ALL.stream(), INTERNAL.stream()).map(this::spec).toList();
  }

  /** A name that is not the service's is taken for an input's. */
  TopicSpec spec(String name) {
    Draft draft =
        switch (name) {
          case Topics.MARKET, Topics.MAKERS -> new Draft(Keeps.RECENT, partitions);
          // Advice is written only when it changes, so the newest must never expire.
          case Topics.ADVICE -> new Draft(Keeps.NEWEST_OF_EACH_KEY, partitions);
          case Topics.REJECTS, Topics.COMMANDS -> new Draft(Keeps.RECENT, 1).largeRecords();
          // One partition gives the history one order.
          case Topics.MODELS, Topics.DAYS, Topics.TERMS, Topics.ARCHIVE ->
              new Draft(Keeps.EVERY_RECORD, 1).largeRecords();
          // A week of history, and an alert that still stands must never expire.
          case Topics.ALERTS ->
              new Draft(Keeps.NEWEST_OF_EACH_KEY, 1)
                  .prefer(MIN_COMPACTION_LAG_MS_CONFIG, Duration.ofDays(7));
          case Topics.FIX_SESSIONS ->
              new Draft(Keeps.NEWEST_OF_EACH_KEY, 1).quickToRestore(Duration.ofHours(1));
          case Topics.ACCRUALS -> new Draft(Keeps.EVERY_RECORD, partitions);
          // A statement may still be reading sums that have just been replaced.
          case Topics.SUMS ->
              new Draft(Keeps.NEWEST_OF_EACH_KEY, 1)
                  .largeRecords()
                  .quickToRestore(Duration.ofHours(1))
                  .prefer(MIN_COMPACTION_LAG_MS_CONFIG, SEGMENT_AGE);
          case Topics.CHECKPOINTS -> new Draft(Keeps.RECENT, partitions).largeRecords();
          case Topics.INPUT_INDEX -> new Draft(Keeps.RECENT, 1);
          case Topics.STATUS ->
              new Draft(Keeps.NEWEST_OF_EACH_KEY, 1)
                  .largeRecords()
                  .quickToRestore(Duration.ofHours(1));
          case Topics.PROGRESS ->
              new Draft(Keeps.RECENT, 1)
                  .prefer(RETENTION_MS_CONFIG, Duration.ofHours(1))
                  .prefer(SEGMENT_MS_CONFIG, SEGMENT_AGE);
          case ADVICE_BY_BOOK -> new Draft(Keeps.EVERY_RECORD, partitions).smallSegments();
          case LEDGER_BY_BOOK ->
              new Draft(Keeps.EVERY_RECORD, partitions).smallSegments().largeRecords();
          case ADVICE_LATEST, ADVICE_PARKED, LEDGER_PARKED ->
              new Draft(Keeps.NEWEST_OF_EACH_KEY, partitions).quickToRestore(Duration.ofHours(1));
          case LEDGER_BOOKS ->
              new Draft(Keeps.NEWEST_OF_EACH_KEY, partitions)
                  .largeRecords()
                  .quickToRestore(Duration.ofHours(1));
          // Nearly every key here is deleted within seconds. A store that misses a tombstone keeps
          // events from before its book's clock, which are not read again.
          case LEDGER_WAITING ->
              new Draft(Keeps.NEWEST_OF_EACH_KEY, partitions)
                  .largeRecords()
                  .quickToRestore(Duration.ofMinutes(10));
          default -> new Draft(Keeps.RECENT, partitions);
        };
    boolean internal = INTERNAL.contains(name);
    if (internal) {
      draft.require(MESSAGE_TIMESTAMP_TYPE_CONFIG, "CreateTime");
      properties.forEach(
          (key, value) -> {
            if (key.startsWith(StreamsConfig.TOPIC_PREFIX)) {
              draft.require(key.substring(StreamsConfig.TOPIC_PREFIX.length()), value);
            }
          });
    }
    Optional<Short> replicas =
        internal || name.startsWith("rebate-advisor-") ? replicas() : Optional.empty();
    return new TopicSpec(
        name, draft.keeps, draft.partitions, replicas, draft.required, draft.optional);
  }

  private Optional<Short> replicas() {
    String given = properties.getOrDefault(StreamsConfig.REPLICATION_FACTOR_CONFIG, "-1").strip();
    if (!given.matches("-1|[1-9]\\d{0,3}")) {
      throw new InvalidInputException(
          "kafka.replication.factor must be a number of brokers, or -1 for the broker's default,"
              + " but is "
              + given);
    }
    return given.equals("-1") ? Optional.empty() : Optional.of(Short.valueOf(given));
  }

  /** A topic's settings as they are gathered, starting from those that protect what it keeps. */
  private static final class Draft {
    final Keeps keeps;
    final int partitions;
    final Map<String, String> required = new HashMap<>();
    final Map<String, String> optional = new HashMap<>();

    Draft(Keeps keeps, int partitions) {
      this.keeps = keeps;
      this.partitions = partitions;
      required.put(
          CLEANUP_POLICY_CONFIG,
          keeps == Keeps.NEWEST_OF_EACH_KEY ? CLEANUP_POLICY_COMPACT : CLEANUP_POLICY_DELETE);
      // The two optional guards repeat Kafka's defaults, so a cluster that forbids them is most
      // often safe without. TopicSafety tells if it is not.
      if (keeps == Keeps.EVERY_RECORD) {
        required.put(RETENTION_MS_CONFIG, UNLIMITED);
        optional.put(RETENTION_BYTES_CONFIG, UNLIMITED);
      }
      if (keeps != Keeps.RECENT) {
        optional.put(UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG, "false");
      }
    }

    void require(String key, String value) {
      optional.remove(key);
      required.put(key, value);
    }

    Draft prefer(String key, Duration value) {
      optional.put(key, Long.toString(value.toMillis()));
      return this;
    }

    Draft largeRecords() {
      optional.put(MAX_MESSAGE_BYTES_CONFIG, Integer.toString(Cluster.MAX_RECORD_BYTES));
      return this;
    }

    Draft smallSegments() {
      optional.put(SEGMENT_BYTES_CONFIG, Integer.toString(SEGMENT_BYTES));
      return this;
    }

    /** Kafka never compacts the open segment, which by default holds a week or a gibibyte. */
    Draft quickToRestore(Duration tombstoneLife) {
      return smallSegments()
          .prefer(SEGMENT_MS_CONFIG, SEGMENT_AGE)
          .prefer(DELETE_RETENTION_MS_CONFIG, tombstoneLife);
    }
  }
}
