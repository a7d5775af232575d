package rebateadvisor.app.ledger.topic;

import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.ledger.past.Settlement;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.state.Gzip;
import rebateadvisor.app.state.StoredFormat;

/**
 * The records of {@code rebate-advisor-days}: where each book's days began, and how they were
 * settled. A value is gzipped JSON, cut into parts that any broker takes.
 *
 * <pre>
 * key    start|book or settlement|book
 * value  format (1 byte) | 1 for the last part, else 0 | the part
 * </pre>
 *
 * @param starts in the order in which they were written, as are the settlements
 */
public record DayLog(List<LedgerStart> starts, List<Settlement> settlements) {
  private static final StoredFormat PART = StoredFormat.of("a record of " + Topics.DAYS);
  private static final String START = "start|";
  private static final String SETTLEMENT = "settlement|";

  /** Longer than any run of days with no trading. */
  public static final Duration LOOK_BACK = Duration.ofDays(21);

  /** They must be written in one transaction. */
  public static List<ProducerRecord<String, byte[]>> records(LedgerStart start) {
    return parts(START + start.book(), LedgerStart.FORMAT.writeRecord(start));
  }

  public static List<ProducerRecord<String, byte[]>> records(Settlement settlement) {
    return parts(SETTLEMENT + settlement.end().book(), Settlement.FORMAT.writeRecord(settlement));
  }

  /** The records that can bear on event times from this one on. A null book stands for all. */
  public static DayLog read(TopicStore topics, @Nullable String book, Instant from) {
    topics.require(Topics.DAYS);
    return read(topics, from, null, key -> book == null || key.endsWith("|" + book));
  }

  /**
   * The settings that were recorded here up to a time of the wall clock, before there was a log of
   * terms.
   */
  static List<TermsEntry.SettingsPeriod> readSettings(
      TopicStore topics, Instant from, @Nullable Instant until) {
    return read(topics, from, until, key -> key.startsWith(START)).starts.stream()
        .map(
            start ->
                new TermsEntry.SettingsPeriod(
                    Instant.ofEpochMilli(start.writtenMillis()).toString(),
                    "an earlier release",
                    start.book(),
                    start.settingsFromNanos(),
                    null,
                    start.settings(),
                    null))
        .toList();
  }

  private static DayLog read(
      TopicStore topics, Instant from, @Nullable Instant until, Predicate<String> keys) {
    DayLog log = new DayLog(new ArrayList<>(), new ArrayList<>());
    Map<String, ByteArrayOutputStream> unfinished = new HashMap<>();
    for (TopicStore.Span span : topics.spans(Topics.DAYS)) {
      // Nothing is written long before the event time that it is about.
      topics.read(
          span.between(
              topics.offsetAt(span, from.minus(LOOK_BACK)),
              until == null ? span.to() : topics.offsetAt(span, until)),
          record -> {
            if (keys.test(record.key())) {
              log.add(record.key(), record.value(), unfinished);
            }
          });
    }
    return log;
  }

  public static boolean isOfSettlement(String key) {
    return key.startsWith(SETTLEMENT);
  }

  /** Takes one part. */
  public void add(String key, byte[] value, Map<String, ByteArrayOutputStream> unfinished) {
    ByteArrayOutputStream whole =
        unfinished.computeIfAbsent(key, unused -> new ByteArrayOutputStream());
    boolean last =
        PART.read(
            value,
            bytes -> {
              boolean isLast = bytes.get() != 0;
              whole.writeBytes(StoredFormat.rest(bytes));
              return isLast;
            });
    if (last) {
      unfinished.remove(key);
      byte[] json = Gzip.unpack("the record " + key + " of " + Topics.DAYS, whole.toByteArray());
      if (key.startsWith(START)) {
        starts.add(LedgerStart.FORMAT.readRecord(json));
      } else {
        settlements.add(Settlement.FORMAT.readRecord(json));
      }
    }
  }

  public DayLog of(String book) {
    return new DayLog(
        starts.stream().filter(start -> start.book().equals(book)).toList(),
        settlements.stream().filter(settlement -> settlement.end().book().equals(book)).toList());
  }

  /** The live ledger's last start up to this time, in a log of one book. */
  public Optional<LedgerStart> openingAt(long tsNanos) {
    return starts.stream()
        .filter(start -> start.state() != null && start.fromNanos() <= tsNanos)
        .max(Comparator.comparingLong(LedgerStart::fromNanos));
  }

  /** The latest, in a log of one book. */
  public Optional<Settlement> settlementOf(LocalDate day) {
    return settlements.stream()
        .filter(settlement -> settlement.day().equals(day.toString()))
        .reduce((first, second) -> second);
  }

  private static List<ProducerRecord<String, byte[]>> parts(String key, byte[] json) {
    List<byte[]> packed = Gzip.packInParts(json);
    List<ProducerRecord<String, byte[]>> parts = new ArrayList<>();
    for (byte[] part : packed) {
      byte last = (byte) (parts.size() + 1 == packed.size() ? 1 : 0);
      parts.add(
          new ProducerRecord<>(
              Topics.DAYS, key, PART.allocate(1 + part.length).put(last).put(part).array()));
    }
    return parts;
  }
}
