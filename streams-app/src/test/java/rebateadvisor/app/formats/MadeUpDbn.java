package rebateadvisor.app.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import rebateadvisor.app.Fixtures;
import rebateadvisor.precompute.events.Timestamps;

/** Writes small DBN files, by the vendor's description of the format. */
final class MadeUpDbn {
  static final long NANOS = Fixtures.nanos(0);
  static final String SYMBOL = "SPXW  231024C04225000";
  static final long UNDEFINED = Long.MAX_VALUE;

  private final ByteBuffer bytes = ByteBuffer.allocate(1 << 20).order(ByteOrder.LITTLE_ENDIAN);
  private final int version;

  /**
   * If {@code mapped}, the header names instrument 9 on 23 October 2023, and instrument 8 on the
   * day after.
   */
  MadeUpDbn(int version, int schema, boolean mapped) {
    this.version = version;
    int width = version == 1 ? 22 : 71;
    bytes
        .put("DBN".getBytes(UTF_8))
        .put((byte) version)
        .putShort(24, (short) schema)
        .putShort(53, (short) width)
        .position(124);
    bytes.putInt(mapped ? 1 : 0);
    if (mapped) {
      text(SYMBOL, width).putInt(2).putInt(20231023).putInt(20231024);
      text("9", width).putInt(20231024).putInt(20231025);
      text("8", width);
    }
    bytes.putInt(4, bytes.position() - 8);
  }

  /** Half a dozen records of every kind that gives an event. */
  static byte[] sample(int version) {
    return new MadeUpDbn(version, 0xFFFF, true)
        .book(1, 9, NANOS, 'A', UNDEFINED, 12_330_000_000L)
        .book(0xB1, 9, NANOS + 1, 'T', 12_300_000_000L, 12_330_000_000L)
        .status(9, NANOS + 2, 8, 'N')
        .book(1, 8, Fixtures.nanos(86_400), 'C', 12_300_000_000L, 12_330_000_000L)
        .bytes();
  }

  /** A trade is a buyer's of 2 at the ask. The bid's size is 8 and the ask's 5. */
  MadeUpDbn book(
      int type, int instrument, long tsNanos, char action, long bidNanos, long askNanos) {
    int at = record(type, instrument, 80);
    bytes
        .putLong(at + 16, askNanos)
        .putInt(at + 24, 2)
        .put(at + 28, (byte) action)
        .put(at + 29, (byte) 'B')
        .putLong(at + 32, tsNanos)
        .putLong(at + 48, bidNanos)
        .putLong(at + 56, askNanos)
        .putInt(at + 64, bidNanos == UNDEFINED ? 0 : 8)
        .putInt(at + 68, 5);
    return this;
  }

  MadeUpDbn status(int instrument, long tsNanos, int action, char isTrading) {
    int at = record(0x12, instrument, 40);
    bytes
        .putLong(at + 16, tsNanos)
        .putShort(at + 24, (short) action)
        .put(at + 30, (byte) isTrading);
    return this;
  }

  /** A call on SPX at 4225, which expires on 24 October, given as OPRA does. */
  MadeUpDbn definition(int instrument) {
    int[] layout =
        List.of(
                new int[] {360, 200, 300, 325, 328},
                new int[] {400, 200, 349, 374, 112},
                new int[] {520, 238, 391, 487, 104})
            .get(version - 1);
    int at = record(0x13, instrument, layout[0]);
    bytes
        .putLong(at + 16, NANOS)
        .putLong(at + 40, Timestamps.parse("2023-10-24T00:00Z"))
        .put(at + layout[1], SYMBOL.getBytes(UTF_8))
        .put(at + layout[2], "SPX".getBytes(UTF_8))
        .put(at + layout[3], (byte) 'C')
        .putLong(at + layout[4], 4_225_000_000_000L);
    return this;
  }

  byte[] bytes() {
    return Arrays.copyOf(bytes.array(), bytes.position());
  }

  private int record(int type, int instrument, int length) {
    int at = bytes.position();
    bytes
        .put((byte) (length / 4))
        .put((byte) type)
        .putShort((short) 1)
        .putInt(instrument)
        .position(at + length);
    return at;
  }

  private ByteBuffer text(String text, int width) {
    return bytes.put(Arrays.copyOf(text.getBytes(UTF_8), width));
  }
}
