package rebateadvisor.app.ledger.topic;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.LongPredicate;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.state.Gzip;
import rebateadvisor.app.state.StoredFormat;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * The records of {@code rebate-advisor-checkpoints}: each book's live ledger at every fifth minute,
 * so that a timeline need not run from the open. They may be lost, which only makes that slower.
 *
 * <pre>
 * key    the book
 * value  format (1 byte) | its time, ns (8) | makers' quotes taken that day (8) | part (4) | parts (4) | that part of a gzipped {@link LedgerStart}
 * </pre>
 */
public final class Checkpoints {
  public static final long EVERY_NANOS = TimeUnit.MINUTES.toNanos(5);
  private static final StoredFormat PART = StoredFormat.of("a record of " + Topics.CHECKPOINTS);

  /** The reading stops after the slice in which it has passed the time. */
  private static final int OFFSETS_PER_SLICE = 200;

  private Checkpoints() {}

  /** The last time for a checkpoint at or before this one. */
  public static long floorNanos(long tsNanos) {
    return tsNanos - Math.floorMod(tsNanos, EVERY_NANOS);
  }

  /** That time's number in a day, whose start has 0. */
  public static int numberOf(long tsNanos, long dayNanos) {
    return (int) ((floorNanos(tsNanos) - floorNanos(dayNanos)) / EVERY_NANOS);
  }

  /** They must be written in one transaction. */
  public static List<ProducerRecord<String, byte[]>> records(LedgerStart start, long makerQuotes) {
    List<byte[]> parts = Gzip.packInParts(LedgerStart.FORMAT.writeRecord(start));
    List<ProducerRecord<String, byte[]>> records = new ArrayList<>();
    for (byte[] part : parts) {
      byte[] value =
          PART.allocate(2 * Long.BYTES + 2 * Integer.BYTES + part.length)
              .putLong(start.fromNanos())
              .putLong(makerQuotes)
              .putInt(records.size())
              .putInt(parts.size())
              .put(part)
              .array();
      records.add(new ProducerRecord<>(Topics.CHECKPOINTS, start.book(), value));
    }
    return records;
  }

  /**
   * What the checkpoints say of some time.
   *
   * @param start null if none is wanted
   * @param quotesBefore the makers' quotes that the ledger took that day before the start
   * @param next the first checkpoint at or after the time's end, if there is one yet
   */
  public record Around(@Nullable LedgerStart start, long quotesBefore, @Nullable Count next) {}

  /** The makers' quotes that the ledger had taken on a checkpoint's day, before its time. */
  public record Count(long tsNanos, long makerQuotes) {}

  /**
   * Finds the book's latest wanted start before {@code endNanos}. Empty if this user may not read
   * them.
   */
  public static Optional<Around> around(
      TopicStore topics, String book, Instant writtenFrom, LongPredicate wanted, long endNanos) {
    Search search = new Search(endNanos, wanted);
    try {
      if (!topics.exists(Topics.CHECKPOINTS)) {
        return Optional.empty();
      }
      List<TopicStore.Span> spans = topics.spans(Topics.CHECKPOINTS);
      int partition = Topics.partitionOf(book, spans.size());
      TopicStore.Span span =
          spans.stream()
              .filter(each -> each.partition().partition() == partition)
              .findFirst()
              .orElseThrow();
      for (long from = topics.offsetAt(span, writtenFrom);
          from < span.to() && search.next == null;
          from += OFFSETS_PER_SLICE) {
        topics.read(
            span.between(from, Math.min(span.to(), from + OFFSETS_PER_SLICE)),
            record -> {
              if (book.equals(record.key()) && record.value() != null) {
                PART.read(record.value(), search::take);
              }
            });
      }
      return Optional.of(
          new Around(
              search.found == null
                  ? null
                  : LedgerStart.FORMAT.readRecord(Gzip.unpack(PART.what(), search.found)),
              search.quotesBefore,
              search.next));
    } catch (AuthorizationException | InvalidInputException runFromTheOpenInstead) {
      return Optional.empty();
    }
  }

  private static final class Search {
    final long endNanos;
    final LongPredicate wanted;
    final ByteArrayOutputStream unfinished = new ByteArrayOutputStream();
    int partsTaken;
    byte @Nullable [] found;
    long quotesBefore;
    @Nullable Count next;

    Search(long endNanos, LongPredicate wanted) {
      this.endNanos = endNanos;
      this.wanted = wanted;
    }

    Search take(ByteBuffer record) {
      long tsNanos = record.getLong();
      long makerQuotes = record.getLong();
      int part = record.getInt();
      int parts = record.getInt();
      if (next == null && tsNanos >= endNanos) {
        next = new Count(tsNanos, makerQuotes);
      }
      if (part == 0) {
        unfinished.reset();
        partsTaken = 0;
      }
      if (tsNanos < endNanos && wanted.test(tsNanos)) {
        unfinished.writeBytes(StoredFormat.rest(record));
        if (++partsTaken == parts) {
          found = unfinished.toByteArray();
          quotesBefore = makerQuotes;
        }
      }
      return this;
    }
  }
}
