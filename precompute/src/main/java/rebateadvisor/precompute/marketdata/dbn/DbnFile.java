package rebateadvisor.precompute.marketdata.dbn;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.zip.ZipException;
import rebateadvisor.precompute.marketdata.rows.EventRow;
import rebateadvisor.precompute.text.TextFiles;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * A DBN file's records, one at a time. Each starts, little-endian, with:
 *
 * <pre>length in fours (1 byte) | type (1) | publisher (2) | instrument (4) | the venue's time (8)
 * </pre>
 */
public final class DbnFile {
  private static final int HEAD_BYTES = 16;

  final Path path;
  final DbnHeader header;
  private final InputStream in;
  private final ByteBuffer bytes =
      ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN).limit(0);
  private int start;
  private int length;
  private long number;

  /** Reads the header. The caller closes the stream. */
  public DbnFile(Path path, InputStream in) throws IOException {
    this.path = path;
    this.in = in;
    try {
      header = DbnHeader.read(path, in);
    } catch (EOFException | ZipException e) {
      throw TextFiles.damaged(path, e);
    }
  }

  public boolean holdsDefinitions() {
    return header.schema().equals("definition");
  }

  /** Moves to the next record; false at the end. */
  boolean next() throws IOException {
    start += length;
    length = 0;
    if (!has(1)) {
      return false;
    }
    number++;
    int claimed = 4 * Byte.toUnsignedInt(bytes.get(start));
    if (claimed < HEAD_BYTES || !has(claimed)) {
      throw damaged();
    }
    length = claimed;
    return true;
  }

  /** As {@link EventRow#line} has it. */
  long line() {
    return -number;
  }

  int length() {
    return length;
  }

  int type() {
    return byteAt(1);
  }

  int publisher() {
    return shortAt(2);
  }

  long instrument() {
    return intAt(4);
  }

  int byteAt(int offset) {
    return Byte.toUnsignedInt(bytes.get(place(offset, 1)));
  }

  int shortAt(int offset) {
    return Short.toUnsignedInt(bytes.getShort(place(offset, Short.BYTES)));
  }

  long intAt(int offset) {
    return Integer.toUnsignedLong(bytes.getInt(place(offset, Integer.BYTES)));
  }

  long longAt(int offset) {
    return bytes.getLong(place(offset, Long.BYTES));
  }

  String textAt(int offset, int width) {
    return DbnHeader.text(bytes, place(offset, width), width);
  }

  /** A live feed may add the time of sending. A longer record would swallow those after it. */
  void requireBytes(int count) {
    if (length != count && length != count + Long.BYTES) {
      throw damaged();
    }
  }

  private int place(int offset, int width) {
    if (offset + width > length) {
      throw damaged();
    }
    return start + offset;
  }

  private boolean has(int count) throws IOException {
    if (bytes.limit() - start < count) {
      int kept = bytes.position(start).compact().position();
      start = 0;
      try {
        bytes.limit(kept + in.readNBytes(bytes.array(), kept, bytes.capacity() - kept));
      } catch (EOFException | ZipException e) {
        throw TextFiles.damaged(path, e);
      }
    }
    return bytes.limit() - start >= count;
  }

  private InvalidInputException damaged() {
    return new InvalidInputException(
        EventRow.place(path, line()) + ": the DBN record is damaged or cut short");
  }
}
