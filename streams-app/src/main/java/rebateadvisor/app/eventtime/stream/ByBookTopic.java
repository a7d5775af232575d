package rebateadvisor.app.eventtime.stream;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.kstream.Repartitioned;
import rebateadvisor.app.input.BookBatches;
import rebateadvisor.app.input.EventOrigin;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.input.ordering.WatermarkReport;
import rebateadvisor.app.input.topic.ParkedEvents;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.state.StoredFormat;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * The ledger's internal topic, which brings all of a book's {@link BookMessage}s to one partition.
 *
 * <pre>
 * key    the book, '|' and a partition's number, or '|' alone for every partition
 * value  'e' and a packed event, 'c' and a command's JSON, or 'w' and a watermark's JSON;
 *        or 'o', the event's input partition (4 bytes) and offset (8 bytes), and the packed event;
 *        or 'b', the same origin, and a batch of events;
 *        or 'u' and a packed event to park
 * </pre>
 *
 * <p>Each carries its own version.
 */
final class ByBookTopic {
  private static final byte EVENT = 'e';
  private static final byte EVENT_WITH_ORIGIN = 'o';
  private static final byte EVENTS = 'b';
  private static final byte TO_PARK = 'u';
  private static final byte COMMAND = 'c';
  private static final byte WATERMARK = 'w';
  private static final byte OBSOLETE = 'p';

  private static final int ORIGIN_BYTES = Integer.BYTES + Long.BYTES;

  private ByBookTopic() {}

  static Repartitioned<String, BookMessage> withPartitions(int partitions) {
    return Repartitioned.with(
            Serdes.String(),
            Serdes.<BookMessage>serdeFrom(
                (topic, message) -> write(message), (topic, value) -> read(value)))
        .withName("by-book")
        .withNumberOfPartitions(partitions)
        .withStreamPartitioner(ParkedEvents.partitioner());
  }

  /** The key of a message for a whole partition. */
  static String keyFor(int partition) {
    return ParkedEvents.KEY + partition;
  }

  static byte[] write(BookMessage message) {
    if (message instanceof BookMessage.OfEvents batch) {
      byte[] events = BookBatches.write(batch.events());
      EventOrigin origin = batch.origin();
      return origin == null
          ? join(EVENT, events)
          : join(batch.events().size() == 1 ? EVENT_WITH_ORIGIN : EVENTS, origin, events);
    }
    if (message instanceof BookMessage.ToPark event) {
      return join(TO_PARK, event.packed().bytes());
    }
    if (message instanceof BookMessage.OfCommand command) {
      return join(COMMAND, ModelCommand.FORMAT.writeRecord(command.command()));
    }
    return join(
        WATERMARK,
        WatermarkReport.FORMAT.writeRecord(((BookMessage.OfWatermark) message).report()));
  }

  static BookMessage read(byte[] value) {
    if (value.length == 0) {
      throw new InvalidInputException("an internal record is damaged: it is empty");
    }
    byte[] body = Arrays.copyOfRange(value, 1, value.length);
    return switch (value[0]) {
      case EVENT -> new BookMessage.OfEvents(BookBatches.read(body), null);
      case EVENT_WITH_ORIGIN, EVENTS -> withOrigin(body);
      case TO_PARK -> new BookMessage.ToPark(PackedEvent.unpack(body));
      case COMMAND -> new BookMessage.OfCommand(ModelCommand.FORMAT.readRecord(body));
      case WATERMARK -> new BookMessage.OfWatermark(WatermarkReport.FORMAT.readRecord(body));
      case OBSOLETE -> new BookMessage.Obsolete();
      default ->
          throw new InvalidInputException(
              "an internal record is of unknown kind " + value[0] + "; upgrade Rebate Advisor");
    };
  }

  private static BookMessage withOrigin(byte[] body) {
    if (body.length < ORIGIN_BYTES) {
      throw new InvalidInputException("an internal record is damaged: it ends early");
    }
    ByteBuffer bytes = ByteBuffer.wrap(body);
    EventOrigin origin = new EventOrigin(bytes.getInt(), bytes.getLong());
    return new BookMessage.OfEvents(BookBatches.read(StoredFormat.rest(bytes)), origin);
  }

  private static byte[] join(byte kind, EventOrigin origin, byte[] body) {
    return ByteBuffer.allocate(1 + ORIGIN_BYTES + body.length)
        .put(kind)
        .putInt(origin.partition())
        .putLong(origin.offset())
        .put(body)
        .array();
  }

  private static byte[] join(byte kind, byte[] body) {
    return ByteBuffer.allocate(1 + body.length).put(kind).put(body).array();
  }
}
