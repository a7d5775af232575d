package rebateadvisor.precompute.events;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * What Confluent's serializers put before a record: a zero byte and a four-byte schema id. JSON
 * needs no schema to be read, so no registry is asked.
 */
public final class ConfluentFrame {
  private static final int HEADER_BYTES = 5;

  private ConfluentFrame() {}

  /** The JSON in a frame. Any other record is given back as it is. */
  public static byte[] strip(byte[] record) {
    return isFramed(record) && holdsJson(record)
        ? Arrays.copyOfRange(record, HEADER_BYTES, record.length)
        : record;
  }

  static boolean isFramed(byte[] record) {
    return record.length >= HEADER_BYTES && record[0] == 0;
  }

  /** For a frame that holds no JSON. Only the registry could tell Avro from Protobuf. */
  static BadEventException refusal(byte[] record) {
    return new BadEventException(
        RejectReason.AVRO_OR_PROTOBUF,
        "a record must be JSON, but is Avro or Protobuf in Confluent's framing, with schema id "
            + Integer.toUnsignedString(ByteBuffer.wrap(record).getInt(1))
            + "; write it with the JSON Schema serializer or as plain JSON");
  }

  /** A list or nothing is no event, but must be refused for that and not as Avro. */
  private static boolean holdsJson(byte[] record) {
    for (int at = HEADER_BYTES; at < record.length; at++) {
      byte next = record[at];
      if (next != ' ' && next != '\t' && next != '\r' && next != '\n') {
        return next == '{' || next == '[';
      }
    }
    return true;
  }
}
