package rebateadvisor.precompute.tables;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.UnaryOperator;
import net.openhft.chronicle.core.Memory;
import net.openhft.chronicle.core.OS;
import net.openhft.chronicle.core.values.LongValue;
import net.openhft.chronicle.hash.Data;
import net.openhft.chronicle.map.ChronicleMap;
import net.openhft.chronicle.map.ChronicleMapBuilder;
import net.openhft.chronicle.values.Values;

/**
 * Numbered rows of one size in a persisted Chronicle Map. An entry holds a block of neighbouring
 * rows, because the map's own overhead for each entry is larger than most rows.
 *
 * <p>Nothing writes to an open map, so its entries stay where they are. Each block is looked up
 * once, and rows are then read in place. Any thread may read, but none while another closes.
 */
final class RowMap implements AutoCloseable {
  static {
    // Chronicle reports usage to a third party, and prints a banner, unless told not to.
    System.setProperty("chronicle.analytics.disable", "true");
    System.setProperty("chronicle.announcer.disable", "true");
  }

  private static final Memory MEMORY = OS.memory();
  private static final boolean SWAP = ByteOrder.nativeOrder().equals(ByteOrder.LITTLE_ENDIAN);

  /** Puts one row's bytes at the buffer's position. Rows are asked for in order. */
  interface RowSource {
    void put(long row, ByteBuffer bytes);
  }

  private final ChronicleMap<LongValue, byte[]> map;
  private final int rowBytes;
  private final int rowsPerBlock;

  /** Empty once closed, so that a late read is an exception and not a crash. */
  private long[] blockAddresses;

  /** Maps a file that {@link #write} made. Chronicle writes to it, so it must be a private copy. */
  RowMap(Path copy, int format, int rowBytes) throws IOException {
    this.rowBytes = rowBytes;
    rowsPerBlock = rowsPerBlock(format, rowBytes);
    map = open(copy, UnaryOperator.identity());
    long[] addresses = new long[map.size()];
    map.forEachEntry(
        entry -> {
          Data<byte[]> block = entry.value();
          if (block.size() != (long) rowsPerBlock * rowBytes) {
            throw new IllegalStateException("a block of the tables has " + block.size() + " bytes");
          }
          addresses[Math.toIntExact(entry.key().get().getValue())] =
              block.bytes().addressForRead(block.offset());
        });
    blockAddresses = addresses;
  }

  static void write(Path newFile, long rows, int rowBytes, RowSource source) throws IOException {
    int rowsPerBlock = rowsPerBlock(Manifest.FORMAT, rowBytes);
    long blocks = (rows + rowsPerBlock - 1) / rowsPerBlock;
    byte[] block = new byte[rowsPerBlock * rowBytes];
    try (ChronicleMap<LongValue, byte[]> map =
        open(
            newFile,
            builder ->
                builder
                    .constantValueSizeBySample(block)
                    .entries(blocks)
                    // Segments exist for writers to share; with one writer, more of them only waste
                    // space.
                    .actualSegments(Math.toIntExact(1 + blocks * block.length / (1 << 30)))
                    .checksumEntries(false)
                    .putReturnsNull(true))) {
      LongValue key = Values.newHeapInstance(LongValue.class);
      long row = 0;
      for (long index = 0; index < blocks; index++) {
        Arrays.fill(block, (byte) 0);
        ByteBuffer bytes = ByteBuffer.wrap(block);
        while (bytes.hasRemaining() && row < rows) {
          source.put(row++, bytes);
        }
        key.setValue(index);
        map.put(key, block);
      }
    }
  }

  private static int rowsPerBlock(int format, int rowBytes) {
    return Math.max(1, (format == 1 ? 512 : 8192) / rowBytes);
  }

  /**
   * One at a time. Where the build has not compiled Chronicle's value classes, as in an editor, it
   * does so on first use, and two threads in its compiler break it until the process ends.
   */
  private static synchronized ChronicleMap<LongValue, byte[]> open(
      Path file, UnaryOperator<ChronicleMapBuilder<LongValue, byte[]>> sizes) throws IOException {
    Values.heapClassFor(LongValue.class);
    Values.nativeClassFor(LongValue.class);
    return sizes
        .apply(ChronicleMapBuilder.of(LongValue.class, byte[].class).skipCloseOnExitHook(true))
        .createPersistedTo(file.toFile());
  }

  byte getByte(long row, int offset) {
    return MEMORY.readByte(address(row, offset, Byte.BYTES));
  }

  short getShort(long row, int offset) {
    short stored = MEMORY.readShort(address(row, offset, Short.BYTES));
    return SWAP ? Short.reverseBytes(stored) : stored;
  }

  long getLong(long row, int offset) {
    long stored = MEMORY.readLong(address(row, offset, Long.BYTES));
    return SWAP ? Long.reverseBytes(stored) : stored;
  }

  double getDouble(long row, int offset) {
    return Double.longBitsToDouble(getLong(row, offset));
  }

  private long address(long row, int offset, int bytes) {
    int index = Math.toIntExact(row);
    int block = index / rowsPerBlock;
    return blockAddresses[block]
        + (long) Objects.checkIndex(index - block * rowsPerBlock, rowsPerBlock) * rowBytes
        + Objects.checkIndex(offset, rowBytes - bytes + 1);
  }

  @Override
  public void close() {
    blockAddresses = new long[0];
    map.close();
  }
}
