package rebateadvisor.app.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import rebateadvisor.app.state.StoredFormat;
import rebateadvisor.precompute.events.ConfluentFrame;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * A checked event, with the bytes in which internal topics and stores hold it. The market's and
 * makers' quotes are nearly all of a feed, so they are packed and never parsed again; any other
 * event stays JSON.
 *
 * <pre>
 * 0xC1 | time | bid | its size | ask | its size | next bid | next ask (8 bytes each) | symbol
 * 0xD1 | time | bid | its size | ask | its size | length of the maker's name (2 bytes) | that | symbol
 * </pre>
 */
@SuppressWarnings("ArrayRecordComponent") // Passed along, never compared.
public record PackedEvent(Event event, byte[] bytes) {
  private static final StoredFormat QUOTE = StoredFormat.of("a packed quote");

  /** No JSON text starts with a byte that has this high half. The low half is the version. */
  private static final int PACKED = 0xC0;

  private static final StoredFormat MAKER_QUOTE = StoredFormat.of("a packed quote of a maker");
  private static final int PACKED_OF_MAKER = 0xD0;
  private static final int NUMBERS_BYTES = 7 * Long.BYTES;

  /** From an event and the record that it was parsed from. Stores hold JSON without its frame. */
  public static PackedEvent pack(Event event, byte[] record) {
    if (event instanceof Event.MakerQuote own) {
      return new PackedEvent(event, packOfMaker(own));
    }
    if (!(event instanceof Event.Quote quote)) {
      return new PackedEvent(event, ConfluentFrame.strip(record));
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

  /** For an event that was made here. */
  public static PackedEvent of(Event event) {
    return pack(event, event instanceof Event.TwoSided ? new byte[0] : EventJson.write(event));
  }

  /** What stands for this event, packed again only if it differs. */
  public PackedEvent as(Event other) {
    return other.equals(event) ? this : of(other);
  }

  public static PackedEvent unpack(byte[] packed) {
    int kind = packed.length == 0 ? 0 : packed[0] & 0xF0;
    return new PackedEvent(
        kind == PACKED
            ? readQuote(packed)
            : kind == PACKED_OF_MAKER ? readOfMaker(packed) : EventJson.parse(packed),
        packed);
  }

  /** The JSON as it came, or for a quote the same in other spelling. */
  public byte[] json() {
    return event instanceof Event.TwoSided ? EventJson.write(event) : bytes;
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

  private static byte[] packOfMaker(Event.MakerQuote own) {
    byte[] maker = own.maker().getBytes(UTF_8);
    byte[] symbol = own.symbol().getBytes(UTF_8);
    return ByteBuffer.allocate(1 + 5 * Long.BYTES + Short.BYTES + maker.length + symbol.length)
        .put((byte) (PACKED_OF_MAKER | MAKER_QUOTE.version()))
        .putLong(own.tsNanos())
        .putLong(own.bidNanos())
        .putDouble(own.bidSize())
        .putLong(own.askNanos())
        .putDouble(own.askSize())
        .putShort((short) maker.length)
        .put(maker)
        .put(symbol)
        .array();
  }

  private static Event.MakerQuote readOfMaker(byte[] packed) {
    byte[] stored = packed.clone();
    stored[0] &= 0x0F;
    return MAKER_QUOTE.read(
        stored,
        bytes -> {
          long tsNanos = bytes.getLong();
          long bidNanos = bytes.getLong();
          double bidSize = bytes.getDouble();
          long askNanos = bytes.getLong();
          double askSize = bytes.getDouble();
          String maker = new String(StoredFormat.take(bytes, bytes.getShort()), UTF_8);
          String symbol = new String(StoredFormat.rest(bytes), UTF_8);
          return new Event.MakerQuote(tsNanos, maker, symbol, bidNanos, bidSize, askNanos, askSize);
        });
  }
}
