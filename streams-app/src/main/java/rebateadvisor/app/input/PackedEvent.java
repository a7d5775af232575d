package rebateadvisor.app.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import rebateadvisor.app.state.UnknownFormatException;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * A checked event as internal topics and stores hold it. Quotes are nearly all of a feed, so they
 * are packed and never parsed again; any other event stays JSON.
 *
 * <pre>
 * 0xC1 | time | bid | its size | ask | its size | next bid | next ask (8 bytes each) | symbol
 * </pre>
 */
public final class PackedEvent {
  /** No JSON text starts with a byte that has this high half. The low half is the format. */
  private static final int PACKED = 0xC0;

  private static final byte QUOTE = (byte) (PACKED | UnknownFormatException.FORMAT);

  private static final int SYMBOL_AT = 1 + 7 * Long.BYTES;

  private PackedEvent() {}

  public static byte[] pack(Event event, byte[] json) {
    if (!(event instanceof Event.Quote quote)) {
      return json;
    }
    byte[] symbol = quote.symbol().getBytes(UTF_8);
    return ByteBuffer.allocate(SYMBOL_AT + symbol.length)
        .put(QUOTE)
        .putLong(quote.tsNanos())
        .putLong(quote.bidNanos())
        .putDouble(quote.bidSize())
        .putLong(quote.askNanos())
        .putDouble(quote.askSize())
        .putLong(quote.nextBidNanos())
        .putLong(quote.nextAskNanos())
        .put(symbol)
        .array();
  }

  public static Event unpack(byte[] packed) {
    if (packed.length == 0 || (packed[0] & 0xF0) != PACKED) {
      return EventJson.parse(packed);
    }
    UnknownFormatException.check("a packed quote", packed[0] & 0x0F);
    if (packed.length <= SYMBOL_AT) {
      throw new InvalidInputException(
          "a packed quote is damaged: it ends early, after " + packed.length + " bytes");
    }
    ByteBuffer bytes = ByteBuffer.wrap(packed).position(1);
    return new Event.Quote(
        bytes.getLong(),
        new String(packed, SYMBOL_AT, packed.length - SYMBOL_AT, UTF_8),
        bytes.getLong(),
        bytes.getDouble(),
        bytes.getLong(),
        bytes.getDouble(),
        bytes.getLong(),
        bytes.getLong());
  }
}
