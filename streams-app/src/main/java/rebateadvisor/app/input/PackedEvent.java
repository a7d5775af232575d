package rebateadvisor.app.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import rebateadvisor.app.state.StoredFormat;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * A checked event, with the bytes in which internal topics and stores hold it. Quotes are nearly
 * all of a feed, so they are packed and never parsed again; any other event stays JSON.
 *
 * <pre>
 * 0xC1 | time | bid | its size | ask | its size | next bid | next ask (8 bytes each) | symbol
 * </pre>
 */
@SuppressWarnings("ArrayRecordComponent") // Passed along, never compared.
public record PackedEvent(Event event, byte[] bytes) {
  private static final StoredFormat QUOTE = StoredFormat.of("a packed quote");

  /** No JSON text starts with a byte that has this high half. The low half is the version. */
  private static final int PACKED = 0xC0;

  private static final int NUMBERS_BYTES = 7 * Long.BYTES;

  /** From an event and the JSON that it was parsed from. */
  public static PackedEvent pack(Event event, byte[] json) {
    if (!(event instanceof Event.Quote quote)) {
      return new PackedEvent(event, json);
    }
    byte[] symbol = quote.symbol().getBytes(UTF_8);
    return new PackedEvent(
        event,
        ByteBuffer.allocate(1 + NUMBERS_BYTES + symbol.length)
            .put((byte) (PACKED | QUOTE.version()))
            .putLong(quote.tsNanos())
            .putLong(quote.bidNanos())
            .putDouble(quote.bidSize())
            .putLong(quote.askNanos())
            .putDouble(quote.askSize())
            .putLong(quote.nextBidNanos())
            .putLong(quote.nextAskNanos())
            .put(symbol)
            .array());
  }

  public static PackedEvent unpack(byte[] packed) {
    boolean quote = packed.length > 0 && (packed[0] & 0xF0) == PACKED;
    return new PackedEvent(quote ? readQuote(packed) : EventJson.parse(packed), packed);
  }

  /** The record as it came, or for a quote the same in other spelling. */
  public byte[] json() {
    return event instanceof Event.Quote ? EventJson.write(event) : bytes;
  }

  private static Event.Quote readQuote(byte[] packed) {
    byte[] content = QUOTE.migrate(packed[0] & 0x0F, Arrays.copyOfRange(packed, 1, packed.length));
    if (content.length <= NUMBERS_BYTES) {
      throw new InvalidInputException(
          "a packed quote is damaged: it ends early, after " + packed.length + " bytes");
    }
    ByteBuffer bytes = ByteBuffer.wrap(content);
    return new Event.Quote(
        bytes.getLong(),
        new String(content, NUMBERS_BYTES, content.length - NUMBERS_BYTES, UTF_8),
        bytes.getLong(),
        bytes.getDouble(),
        bytes.getLong(),
        bytes.getDouble(),
        bytes.getLong(),
        bytes.getLong());
  }
}
