package rebateadvisor.app.ledger.topic;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.ledger.past.Settlement;
import rebateadvisor.app.state.StoredFormat;
import rebateadvisor.solver.model.InvalidInputException;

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
  private static final int PART_BYTES = 512 << 10;

  /** Longer than any run of days with no trading. */
  private static final Duration LOOK_BACK = Duration.ofDays(21);

  /** They must be written in one transaction. */
  public static List<ProducerRecord<String, byte[]>> records(LedgerStart start) {
    return parts(START + start.book(), LedgerStart.FORMAT.writeRecord(start));
  }

  public static List<ProducerRecord<String, byte[]>> records(Settlement settlement) {
    return parts(SETTLEMENT + settlement.end().book(), Settlement.FORMAT.writeRecord(settlement));
  }

  /** The records that can bear on event times from this one on. A null book stands for all. */
  public static DayLog read(Cluster cluster, @Nullable String book, Instant from) {
    Topics.require(cluster, Topics.DAYS);
    DayLog log = new DayLog(new ArrayList<>(), new ArrayList<>());
    Map<String, ByteArrayOutputStream> unfinished = new HashMap<>();
    // Nothing is written long before the event time that it is about.
    cluster
        .committedOnly()
        .readSince(
            Topics.DAYS,
            from.minus(LOOK_BACK),
            record -> {
              if (book == null || record.key().endsWith("|" + book)) {
                log.add(record.key(), record.value(), unfinished);
              }
            });
    return log;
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
      try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(whole.toByteArray()))) {
        if (key.startsWith(START)) {
          starts.add(LedgerStart.FORMAT.readRecord(in.readAllBytes()));
        } else {
          settlements.add(Settlement.FORMAT.readRecord(in.readAllBytes()));
        }
      } catch (IOException e) {
        throw new InvalidInputException(
            "the record %s of %s is damaged: %s".formatted(key, Topics.DAYS, e.getMessage()), e);
      }
    }
  }

  public DayLog of(String book) {
    return new DayLog(
        starts.stream().filter(start -> start.book().equals(book)).toList(),
        settlements.stream().filter(settlement -> settlement.end().book().equals(book)).toList());
  }

  /** The settings last recorded before this time, or else the first after it. */
  public Optional<ServiceConfig> settingsAt(long tsNanos) {
    Comparator<LedgerStart> byTime = Comparator.comparingLong(LedgerStart::fromNanos);
    return starts.stream()
        .filter(start -> start.fromNanos() <= tsNanos)
        .sorted(byTime)
        .reduce((first, second) -> second)
        .or(() -> starts.stream().min(byTime))
        .map(LedgerStart::config);
  }

  /** The days of the period that some book began and has not settled. */
  public List<String> unsettled(long fromNanos, long toNanos) {
    Set<List<String>> settled =
        settlements.stream()
            .map(each -> List.of(each.end().book(), each.day()))
            .collect(Collectors.toSet());
    return starts.stream()
        .filter(
            start ->
                start.state() != null
                    && start.fromNanos() >= fromNanos
                    && start.fromNanos() < toNanos)
        .map(
            start ->
                List.of(
                    start.book(),
                    LocalDate.ofInstant(
                            Instant.EPOCH.plusNanos(start.fromNanos()),
                            start.config().ledger().zone())
                        .toString()))
        .filter(day -> !settled.contains(day))
        .map(day -> day.get(1))
        .distinct()
        .sorted()
        .toList();
  }

  /** The latest, in a log of one book. */
  public Optional<Settlement> settlementOf(LocalDate day) {
    return settlements.stream()
        .filter(settlement -> settlement.day().equals(day.toString()))
        .reduce((first, second) -> second);
  }

  private static List<ProducerRecord<String, byte[]>> parts(String key, byte[] json) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    byte[] whole = packed.toByteArray();
    List<ProducerRecord<String, byte[]>> parts = new ArrayList<>();
    for (int from = 0; from < whole.length; from += PART_BYTES) {
      int length = Math.min(PART_BYTES, whole.length - from);
      parts.add(
          new ProducerRecord<>(
              Topics.DAYS,
              key,
              PART.allocate(1 + length)
                  .put((byte) (from + length == whole.length ? 1 : 0))
                  .put(whole, from, length)
                  .array()));
    }
    return parts;
  }
}
