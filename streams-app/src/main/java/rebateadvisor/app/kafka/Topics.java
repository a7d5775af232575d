package rebateadvisor.app.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.List;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.utils.Utils;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;

/** The topics' names, and what commands ask about them. {@link TopicCatalog} has their settings. */
public final class Topics {
  public static final String MARKET = "rebate.market";
  public static final String MAKERS = "rebate.makers";
  public static final String ADVICE = "rebate.advice";
  public static final String REJECTS = "rebate.rejects";

  public static final String MODELS = "rebate.models";
  public static final String ALERTS = "rebate.alerts";
  public static final String ACCRUALS = "rebate.accruals";
  public static final String STATUS = "rebate.status";
  public static final String COMMANDS = "rebate.commands";

  /** How far the ledger has read each input partition. Only recent records matter. */
  public static final String PROGRESS = "rebate-advisor-ledger-progress";

  /** Where each book's days began, and how they were settled. */
  public static final String DAYS = "rebate-advisor-days";

  /** The events that settlements used. */
  public static final String ARCHIVE = "rebate-advisor-archive";

  /** What the FIX gateway knows of its sessions. The gateway makes it, and not the service. */
  public static final String FIX_SESSIONS = "rebate-advisor-fix-sessions";

  public static final List<String> INPUTS = List.of(MARKET, MAKERS);

  /** All but Kafka Streams' internal topics. */
  public static final List<String> ALL =
      List.of(
          MARKET, MAKERS, ADVICE, REJECTS, MODELS, ALERTS, ACCRUALS, STATUS, COMMANDS, PROGRESS,
          DAYS, ARCHIVE);

  private Topics() {}

  /** The partition of the internal topics on which a book runs, as Kafka hashes its name. */
  public static int partitionOf(String book, int partitions) {
    return Utils.toPositive(Utils.murmur2(book.getBytes(UTF_8))) % partitions;
  }

  /** The topic that carries this kind of event. */
  public static String of(Event event) {
    return event instanceof Event.OfMaker ? MAKERS : MARKET;
  }

  /** Creates those of the topics that are missing. Others are left as they are. */
  public static void ensure(Cluster cluster, List<String> names, int partitions) {
    TopicCatalog catalog = new TopicCatalog(partitions, cluster.properties());
    try (Admin admin = cluster.admin()) {
      new TopicCreator(cluster, admin).createMissing(names.stream().map(catalog::spec).toList());
    }
  }

  public static boolean exists(Cluster cluster, String name) {
    try (Admin admin = cluster.admin()) {
      return cluster.await(admin.listTopics().names(), "list topics").contains(name);
    }
  }

  /** Kafka's id of the topic, which changes if it is deleted and made again. */
  public static String idOf(Cluster cluster, String name) {
    try (Admin admin = cluster.admin()) {
      return requireNonNull(
              cluster
                  .await(
                      admin.describeTopics(List.of(name)).allTopicNames(), "describe topic " + name)
                  .get(name))
          .topicId()
          .toString();
    }
  }

  /** For a command that only makes sense where the service has run. */
  public static void require(Cluster cluster, String name) {
    if (!exists(cluster, name)) {
      throw new InvalidInputException(
          "Kafka at "
              + cluster.bootstrap()
              + " has no topic "
              + name
              + "; start serve on it first");
    }
  }

  /** The topic's own limit, which an operator who made it may have left low. */
  public static int maxRecordBytes(Cluster cluster, String name) {
    try (Admin admin = cluster.admin()) {
      ConfigResource topic = TopicConfigs.resource(name);
      Config config =
          requireNonNull(
              cluster
                  .await(admin.describeConfigs(List.of(topic)).all(), "describe topic " + name)
                  .get(topic));
      return Integer.parseInt(config.get(TopicConfig.MAX_MESSAGE_BYTES_CONFIG).value());
    }
  }
}
