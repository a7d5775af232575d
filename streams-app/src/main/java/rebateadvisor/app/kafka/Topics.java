package rebateadvisor.app.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.utils.Utils;
import rebateadvisor.solver.market.Event;

/** The topics' names. {@link TopicCatalog} has their settings. */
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

  /** All that pay depends on, but for the events. */
  public static final String TERMS = "rebate-advisor-terms";

  /** The schedules that paid, and the events that settlements used. */
  public static final String ARCHIVE = "rebate-advisor-archive";

  /** Each day's accruals added up, for statements. */
  public static final String SUMS = "rebate-advisor-sums";

  /** Each book's ledger every few minutes, from which a timeline can start. */
  public static final String CHECKPOINTS = "rebate-advisor-checkpoints";

  /** Which event times lie at which offsets of the input. */
  public static final String INPUT_INDEX = "rebate-advisor-input-index";

  /** What the FIX gateway knows of its sessions. The gateway makes it, and not the service. */
  public static final String FIX_SESSIONS = "rebate-advisor-fix-sessions";

  public static final List<String> INPUTS = List.of(MARKET, MAKERS);

  /** All but Kafka Streams' internal topics. */
  public static final List<String> ALL =
      List.of(
          MARKET,
          MAKERS,
          ADVICE,
          REJECTS,
          MODELS,
          ALERTS,
          ACCRUALS,
          STATUS,
          COMMANDS,
          PROGRESS,
          DAYS,
          TERMS,
          ARCHIVE,
          SUMS,
          CHECKPOINTS,
          INPUT_INDEX);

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
}
