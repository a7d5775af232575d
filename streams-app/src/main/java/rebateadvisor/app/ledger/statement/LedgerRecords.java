package rebateadvisor.app.ledger.statement;

import java.time.YearMonth;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import rebateadvisor.app.input.MakerAdmission;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.DayInput;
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
    Map<Integer, AccrualIndex> indexes,
    Collection<DayInput> inputs) {
  static LedgerRecords none() {
    return new LedgerRecords(
        new TreeMap<>(), Map.of(), new ClosedMonths(new TreeMap<>()), Map.of(), List.of());
  }

  /** The newest of each record that was committed before the call. */
  public static LedgerRecords read(TopicStore topics) {
    Map<String, byte[]> newest = topics.newest(Topics.STATUS);
    return new LedgerRecords(
        under(newest, LedgerStatus.key(""), name -> name, LedgerStatus.FORMAT),
        under(newest, MakerAdmission.key(""), name -> name, MakerAdmission.FORMAT),
        new ClosedMonths(
            under(newest, MonthClosing.KEY_PREFIX, YearMonth::parse, MonthClosing.FORMAT)),
        under(newest, AccrualIndex.KEY_PREFIX, Integer::valueOf, AccrualIndex.FORMAT),
        under(newest, DayInput.KEY_PREFIX, key -> key, DayInput.FORMAT).values());
  }

  /** Of the book's days that overlap this time. */
  public Stream<DayInput> inputs(String book, long fromNanos, long toNanos) {
    return inputs.stream()
        .filter(
            day ->
                day.book().equals(book) && day.fromNanos() < toNanos && day.toNanos() > fromNanos);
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
