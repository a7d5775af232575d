package rebateadvisor.app.ledger.statement;

import static java.util.Objects.requireNonNull;

import java.time.YearMonth;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import rebateadvisor.app.input.MakerAdmission;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.state.StoredJson;

/**
 * What {@code rebate.status} says of the ledger.
 *
 * @param ledgers how far each book that is not retired has got
 * @param admissions of the books that are full
 */
public record LedgerRecords(
    SortedMap<String, LedgerStatus> ledgers,
    Map<String, MakerAdmission> admissions,
    ClosedMonths closed,
    Map<Integer, AccrualIndex> indexes) {
  static LedgerRecords none() {
    return new LedgerRecords(
        new TreeMap<>(), Map.of(), new ClosedMonths(new TreeMap<>()), Map.of());
  }

  /** The newest of each record that was committed before the call. */
  public static LedgerRecords read(Cluster cluster) {
    Map<String, byte[]> newest = new HashMap<>();
    try (KafkaConsumer<String, byte[]> consumer =
        cluster.committedOnly().consumerOf(Topics.STATUS)) {
      cluster
          .writtenEnds(consumer.assignment())
          .forEach(
              (partition, end) ->
                  Cluster.readRange(
                      consumer,
                      partition,
                      requireNonNull(consumer.beginningOffsets(List.of(partition)).get(partition)),
                      end,
                      record ->
                          newest.compute(
                              Objects.toString(record.key(), ""),
                              (key, before) -> record.value())));
    }
    return new LedgerRecords(
        under(newest, LedgerStatus.key(""), name -> name, LedgerStatus.FORMAT),
        under(newest, MakerAdmission.key(""), name -> name, MakerAdmission.FORMAT),
        new ClosedMonths(
            under(newest, MonthClosing.KEY_PREFIX, YearMonth::parse, MonthClosing.FORMAT)),
        under(newest, AccrualIndex.KEY_PREFIX, Integer::valueOf, AccrualIndex.FORMAT));
  }

  /** An empty one, unless there is one of this very topic. */
  AccrualIndex index(int partition, String topicId) {
    AccrualIndex index = indexes.get(partition);
    if (index == null || !index.topicId.equals(topicId)) {
      index = new AccrualIndex();
      index.topicId = topicId;
    }
    return index;
  }

  private static <K extends Comparable<K>, V> NavigableMap<K, V> under(
      Map<String, byte[]> records, String prefix, Function<String, K> keyOf, StoredJson<V> format) {
    NavigableMap<K, V> values = new TreeMap<>();
    records.forEach(
        (key, json) -> {
          if (key.startsWith(prefix)) {
            values.put(keyOf.apply(key.substring(prefix.length())), format.readRecord(json));
          }
        });
    return values;
  }
}
