package rebateadvisor.precompute.marketdata.dbn;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import rebateadvisor.precompute.events.NumberText;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * The metadata at the start of a DBN file, all little-endian.
 *
 * <pre>
 * "DBN" | version (1 byte) | length of the rest (4) | 100 bytes of fixed fields | schema definition
 * | requested, partial and unknown symbols | mappings
 * </pre>
 *
 * @param schema the vendor's name for it; {@code mixed} for a recording of a live feed
 */
record DbnHeader(int version, String schema, List<Mapping> mappings) {
  private static final int MAX_BYTES = 256 << 20;
  private static final int FIXED_BYTES = 100;
  private static final int MIXED = 0xFFFF;
  private static final List<String> SCHEMAS =
      List.of(
          "mbo",
          "mbp-1",
          "mbp-10",
          "tbbo",
          "trades",
          "ohlcv-1s",
          "ohlcv-1m",
          "ohlcv-1h",
          "ohlcv-1d",
          "definition",
          "statistics",
          "status",
          "imbalance",
          "ohlcv-eod",
          "cmbp-1",
          "cbbo-1s",
          "cbbo-1m",
          "tcbbo",
          "bbo-1s",
          "bbo-1m");
  private static final List<String> READ =
      List.of(
          "mbp-1", "cmbp-1", "mbp-10", "trades", "tbbo", "tcbbo", "status", "definition", "mixed");

  /** An instrument's symbol from one UTC date, as yyyymmdd, up to but not including another. */
  record Mapping(long instrument, int fromDate, int toDate, String symbol) {}

  static DbnHeader read(Path file, InputStream in) throws IOException {
    try {
      ByteBuffer start = ByteBuffer.wrap(in.readNBytes(8)).order(ByteOrder.LITTLE_ENDIAN);
      int version = Byte.toUnsignedInt(start.get(3));
      if (version < 1 || version > 3) {
        throw new InvalidInputException(
            "%s must be DBN of version 1 to 3, but is of version %s".formatted(file, version));
      }
      long length = Integer.toUnsignedLong(start.getInt(4));
      if (length > MAX_BYTES) {
        throw new InvalidInputException(
            "%s must have a DBN header of at most %s bytes, but claims %s"
                .formatted(file, MAX_BYTES, length));
      }
      // It grows with what is really there, whatever the length claims.
      ByteBuffer bytes =
          ByteBuffer.wrap(in.readNBytes((int) length)).order(ByteOrder.LITTLE_ENDIAN);
      if (bytes.limit() < length) {
        throw new BufferUnderflowException();
      }
      return new DbnHeader(
          version,
          schema(file, Short.toUnsignedInt(bytes.getShort(16))),
          mappings(bytes, version == 1 ? 22 : Short.toUnsignedInt(bytes.getShort(45))));
    } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
      throw new InvalidInputException(file + " has a DBN header that is damaged or cut short", e);
    }
  }

  /** Text that ends at a zero byte, in a field of fixed width. */
  static String text(ByteBuffer bytes, int at, int width) {
    Objects.checkFromIndexSize(at, width, bytes.limit());
    int length = 0;
    while (length < width && bytes.get(at + length) != 0) {
      length++;
    }
    return new String(bytes.array(), bytes.arrayOffset() + at, length, UTF_8);
  }

  private static String schema(Path file, int code) {
    String name =
        code == MIXED ? "mixed" : code < SCHEMAS.size() ? SCHEMAS.get(code) : "number " + code;
    if (!READ.contains(name)) {
      String read = String.join(", ", READ.subList(0, READ.size() - 2)) + " or definition";
      throw new InvalidInputException(
          "%s must have the schema %s, but has %s".formatted(file, read, name));
    }
    return name;
  }

  private static List<Mapping> mappings(ByteBuffer bytes, int symbolBytes) {
    skip(bytes, FIXED_BYTES);
    skip(bytes, Integer.toUnsignedLong(bytes.getInt()));
    for (int list = 0; list < 3; list++) {
      skip(bytes, Integer.toUnsignedLong(bytes.getInt()) * symbolBytes);
    }
    List<Mapping> mappings = new ArrayList<>();
    for (long left = Integer.toUnsignedLong(bytes.getInt()); left > 0; left--) {
      String asked = take(bytes, symbolBytes);
      for (long intervals = Integer.toUnsignedLong(bytes.getInt()); intervals > 0; intervals--) {
        int fromDate = bytes.getInt();
        int toDate = bytes.getInt();
        String resolved = take(bytes, symbolBytes);
        // A request by instrument id is resolved the other way round, and a day with no instrument
        // to nothing.
        boolean byId = !isId(resolved);
        if (!resolved.isEmpty() && isId(byId ? asked : resolved)) {
          long instrument = Long.parseLong(byId ? asked : resolved);
          mappings.add(new Mapping(instrument, fromDate, toDate, byId ? resolved : asked));
        }
      }
    }
    return mappings;
  }

  private static boolean isId(String text) {
    return text.length() <= 10 && NumberText.isDigits(text);
  }

  private static String take(ByteBuffer bytes, int width) {
    String text = text(bytes, bytes.position(), width);
    skip(bytes, width);
    return text;
  }

  private static void skip(ByteBuffer bytes, long count) {
    if (count > bytes.remaining()) {
      throw new BufferUnderflowException();
    }
    bytes.position(bytes.position() + (int) count);
  }
}
