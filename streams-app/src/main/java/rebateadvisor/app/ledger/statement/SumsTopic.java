package rebateadvisor.app.ledger.statement;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.kafka.OffsetRange;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.state.Gzip;
import rebateadvisor.app.state.StoredFormat;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * Keeps {@link DaySums} on {@code rebate-advisor-sums}. They count only once an {@link
 * AccrualIndex} has their {@link Receipt}, and only if all their records are still there.
 *
 * <pre>
 * key    partition|UTC day|book|part
 * value  format (1 byte) | the receipt's stamp (8 bytes) | a part of the book's gzipped JSON
 * </pre>
 */
record SumsTopic(TopicStore topics) {
  private static final StoredFormat PART = StoredFormat.of("a record of " + Topics.SUMS);

  /** Where one writing of a day's sums lies. The stamp tells it from any other. */
  record Receipt(long stamp, OffsetRange offsets, int records) {}

  /** The records of one receipt that were found. */
  static final class Found {
    private final Map<String, ByteArrayOutputStream> byBook = new HashMap<>();
    private final Set<String> keys = new HashSet<>();

    /** Null if they are damaged, or of a newer release. */
    @Nullable DaySums unpack() {
      DaySums sums = new DaySums();
      try {
        byBook
            .values()
            .forEach(
                packed ->
                    sums.add(
                        DaySums.FORMAT.readRecord(Gzip.unpack(PART.what(), packed.toByteArray()))));
        return sums;
      } catch (InvalidInputException readTheRecordsInstead) {
        return null;
      }
    }
  }

  /** Empty if the topic is missing, or hidden from this user. */
  String id() {
    try {
      return topics.exists(Topics.SUMS) ? topics.idOf(Topics.SUMS) : "";
    } catch (AuthorizationException denied) {
      return "";
    }
  }

  Receipt write(int partition, long epochDay, DaySums sums) {
    long stamp = ThreadLocalRandom.current().nextLong();
    List<ProducerRecord<String, byte[]>> records = new ArrayList<>();
    for (DaySums.OfBook book : sums.byBook()) {
      int number = 0;
      for (byte[] part : Gzip.packInParts(DaySums.FORMAT.writeRecord(book))) {
        String key = partition + "|" + epochDay + "|" + book.book() + "|" + number++;
        records.add(
            new ProducerRecord<>(
                Topics.SUMS,
                0,
                key,
                PART.allocate(Long.BYTES + part.length).putLong(stamp).put(part).array()));
      }
    }
    List<Long> offsets = topics.appendAll(records::forEach);
    return new Receipt(
        stamp,
        offsets.stream()
            .map(OffsetRange::of)
            .reduce(OffsetRange::spanning)
            .orElse(new OffsetRange(0, 0)),
        offsets.size());
  }

  /** The receipts whose records are all there, each with those of the wanted books. */
  Map<Receipt, Found> read(Collection<Receipt> receipts, Predicate<String> books) {
    Map<Long, Found> byStamp = new HashMap<>();
    receipts.forEach(receipt -> byStamp.put(receipt.stamp, new Found()));
    try {
      if (!receipts.isEmpty()) {
        topics.read(
            topics.spans(Topics.SUMS).get(0),
            receipts.stream().map(Receipt::offsets).toList(),
            OffsetRange.NEAR_OFFSETS,
            record -> take(record, byStamp, books));
      }
    } catch (AuthorizationException denied) {
      return Map.of();
    }
    Map<Receipt, Found> whole = new HashMap<>();
    for (Receipt receipt : receipts) {
      Found found = requireNonNull(byStamp.get(receipt.stamp));
      if (found.keys.size() == receipt.records) {
        whole.put(receipt, found);
      }
    }
    return whole;
  }

  private static void take(
      ConsumerRecord<String, byte[]> record, Map<Long, Found> byStamp, Predicate<String> books) {
    byte[] value = record.value();
    String[] key = Objects.toString(record.key(), "").split("[|]", -1);
    if (value == null
        || value.length <= Long.BYTES
        || value[0] != PART.version()
        || key.length != 4) {
      return;
    }
    ByteBuffer bytes = ByteBuffer.wrap(value).position(1);
    Found found = byStamp.get(bytes.getLong());
    if (found != null && found.keys.add(record.key()) && books.test(key[2])) {
      found
          .byBook
          .computeIfAbsent(key[2], book -> new ByteArrayOutputStream())
          .writeBytes(StoredFormat.rest(bytes));
    }
  }
}
