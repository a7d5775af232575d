package rebateadvisor.precompute.tables;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import net.openhft.chronicle.core.values.LongValue;
import net.openhft.chronicle.map.ChronicleMap;
import net.openhft.chronicle.map.ChronicleMapBuilder;
import net.openhft.chronicle.values.Values;

/**
 * Numbered rows of one size in a persisted Chronicle Map. An entry holds a block of neighbouring
 * rows, because the map's own overhead for each entry is larger than most rows.
 */
final class RowMap implements AutoCloseable {
  private static final int BLOCK_BYTES = 512;

  static {
    // Chronicle reports usage to a third party, and prints a banner, unless told not to.
    System.setProperty("chronicle.analytics.disable", "true");
    System.setProperty("chronicle.announcer.disable", "true");
  }

  record Shape(long rows, int rowBytes) {
    int rowsPerBlock() {
      return Math.max(1, BLOCK_BYTES / rowBytes);
    }

    long blocks() {
      return (rows + rowsPerBlock() - 1) / rowsPerBlock();
    }

    byte[] newBlock() {
      return new byte[rowsPerBlock() * rowBytes];
    }
  }

  /** Puts one row's bytes at the buffer's position. Rows are asked for in order. */
  interface RowSource {
    void put(long row, ByteBuffer bytes);
  }

  private final ChronicleMap<LongValue, byte[]> map;
  private final Shape shape;

  /** Maps a file that {@link #write} made. Chronicle writes to it, so it must be a private copy. */
  RowMap(Path copy, Shape shape) throws IOException {
    this.map = open(copy, shape);
    this.shape = shape;
  }

  static void write(Path newFile, Shape shape, RowSource source) throws IOException {
    try (ChronicleMap<LongValue, byte[]> map = open(newFile, shape)) {
      LongValue key = Values.newHeapInstance(LongValue.class);
      byte[] block = shape.newBlock();
      long row = 0;
      for (long index = 0; index < shape.blocks(); index++) {
        Arrays.fill(block, (byte) 0);
        ByteBuffer bytes = ByteBuffer.wrap(block);
        while (bytes.hasRemaining() && row < shape.rows()) {
          source.put(row++, bytes);
        }
        key.setValue(index);
        map.put(key, block);
      }
    }
  }

  /**
   * One at a time: Chronicle compiles its key classes on first use, and two threads in its compiler
   * break it until the process ends.
   */
  private static synchronized ChronicleMap<LongValue, byte[]> open(Path file, Shape shape)
      throws IOException {
    Values.heapClassFor(LongValue.class);
    Values.nativeClassFor(LongValue.class);
    // Segments exist for writers to share; with one writer, more of them only waste space.
    long segments = 1 + shape.blocks() / (1 << 20);
    return ChronicleMapBuilder.of(LongValue.class, byte[].class)
        .constantValueSizeBySample(shape.newBlock())
        .entries(shape.blocks())
        .actualSegments(Math.toIntExact(segments))
        .checksumEntries(false)
        .putReturnsNull(true)
        .skipCloseOnExitHook(true)
        .createPersistedTo(file.toFile());
  }

  Cursor newCursor() {
    return new Cursor();
  }

  @Override
  public void close() {
    map.close();
  }

  /** One thread's view of one row at a time. It keeps the last block, and allocates nothing. */
  final class Cursor {
    private final LongValue key = Values.newHeapInstance(LongValue.class);
    private final ByteBuffer block = ByteBuffer.wrap(shape.newBlock());
    private final int rowsPerBlock = shape.rowsPerBlock();
    private long blockIndex = -1;
    private int rowStart;

    Cursor moveTo(long row) {
      long index = Objects.checkIndex(row, shape.rows()) / rowsPerBlock;
      if (index != blockIndex) {
        load(index);
      }
      rowStart = (int) (row - index * rowsPerBlock) * shape.rowBytes();
      return this;
    }

    @SuppressWarnings("ByteBufferBackingArray") // The buffer wraps the whole array.
    private void load(long index) {
      blockIndex = -1;
      key.setValue(index);
      if (map.getUsing(key, block.array()) != block.array()) {
        throw new IllegalStateException("the tables have no block " + index + " of " + shape);
      }
      blockIndex = index;
    }

    byte getByte(int offset) {
      return block.get(rowStart + offset);
    }

    short getShort(int offset) {
      return block.getShort(rowStart + offset);
    }

    double getDouble(int offset) {
      return block.getDouble(rowStart + offset);
    }
  }
}
