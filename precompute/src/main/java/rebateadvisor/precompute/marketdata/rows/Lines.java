package rebateadvisor.precompute.marketdata.rows;

import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.InvalidInputException;

/** Splits text at LF, CRLF or CR, and refuses a line so long that it would exhaust memory. */
public final class Lines {
  private static final int MAX_LINE_CHARS = 4 << 20;

  private final Path file;
  private final Reader reader;
  private final char[] buffer = new char[1 << 14];
  private int position;
  private int limit;
  private boolean afterCarriageReturn;
  private long number;

  public Lines(Path file, Reader reader) {
    this.file = file;
    this.reader = reader;
  }

  /** The number of the line last read, from 1. */
  public long number() {
    return number;
  }

  /** Null at the end. */
  public @Nullable String nextNotBlank() throws IOException {
    String line = next();
    while (line != null && line.isBlank()) {
      line = next();
    }
    return line;
  }

  /** The text after the last line read. This object is of no use afterwards. */
  public Reader rest() throws IOException {
    skipLineFeed();
    int unread = limit - position;
    PushbackReader rest = new PushbackReader(reader, unread + 1);
    rest.unread(buffer, position, unread);
    return rest;
  }

  private @Nullable String next() throws IOException {
    skipLineFeed();
    if (!fill()) {
      return null;
    }
    number++;
    int end = position;
    while (end < limit && buffer[end] != '\n' && buffer[end] != '\r') {
      end++;
    }
    if (end < limit && buffer[position] != '\uFEFF') {
      // Most lines lie whole in the buffer.
      String whole = new String(buffer, position, end - position);
      afterCarriageReturn = buffer[end] == '\r';
      position = end + 1;
      return whole;
    }
    StringBuilder line = new StringBuilder(256);
    do {
      int start = position;
      while (position < limit && buffer[position] != '\n' && buffer[position] != '\r') {
        position++;
      }
      line.append(buffer, start, position - start);
      if (line.length() > MAX_LINE_CHARS) {
        throw new InvalidInputException(
            EventRow.place(file, number)
                + ": a line must have at most "
                + MAX_LINE_CHARS
                + " characters");
      }
      if (position < limit) {
        afterCarriageReturn = buffer[position++] == '\r';
        break;
      }
    } while (fill());
    // Files joined with cat keep their byte-order marks.
    return line.substring(!line.isEmpty() && line.charAt(0) == '\uFEFF' ? 1 : 0);
  }

  private void skipLineFeed() throws IOException {
    if (afterCarriageReturn && fill() && buffer[position] == '\n') {
      position++;
    }
    afterCarriageReturn = false;
  }

  private boolean fill() throws IOException {
    if (position == limit) {
      position = 0;
      limit = Math.max(0, reader.read(buffer));
    }
    return position < limit;
  }
}
