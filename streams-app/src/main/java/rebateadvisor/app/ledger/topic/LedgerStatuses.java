package rebateadvisor.app.ledger.topic;

import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStatus;

/** Reads how far the ledger has got. */
public final class LedgerStatuses {
  private LedgerStatuses() {}

  /** The newest committed status of each book that is not retired, by name. */
  public static SortedMap<String, LedgerStatus> read(Cluster cluster) {
    String prefix = LedgerStatus.key("");
    SortedMap<String, byte[]> newest = new TreeMap<>();
    try (KafkaConsumer<String, byte[]> consumer = cluster.consumerOf(Topics.STATUS)) {
      Cluster.readToEnd(
          consumer,
          record -> {
            if (record.key() != null && record.key().startsWith(prefix)) {
              newest.compute(
                  record.key().substring(prefix.length()), (book, before) -> record.value());
            }
          });
    }
    SortedMap<String, LedgerStatus> statuses = new TreeMap<>();
    newest.forEach((book, json) -> statuses.put(book, LedgerTopics.STATUS.read(json)));
    return statuses;
  }
}
