package rebateadvisor.precompute.marketdata.rows;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import org.apache.commons.io.input.ProxyReader;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.InvalidInputException;

/** Splits text at LF, CRLF or CR, and refuses a line so long that it would exhaust memory. */
public final class Lines {
  private static final int MAX_LINE_CHARS = 4 << 20;
  private static final int BUFFER_CHARS = 1 << 14;

  private final Path file;
  private final BufferedReader reader;
  private long number;

  /** Taken from the file since the present line began. A buffer's worth may be of later lines. */
  private long charsTaken;

  private boolean handedOver;

  public Lines(Path file, Reader reader) {
    this.file = file;
    Reader watched =
        new ProxyReader(reader) {
          @Override
          protected void afterRead(int count) {
            charsTaken += count;
            requireShort(handedOver ? 0 : charsTaken - BUFFER_CHARS);
          }
        };
    this.reader = new BufferedReader(watched, BUFFER_CHARS);
  }

  /** The number of the line last read, from 1. */
  public long number() {
    return number;
  }

  /** Whether the text opens an array of objects, which may be all on one line. It takes none. */
  public boolean startsJsonArray() throws IOException {
    StringBuilder start = new StringBuilder();
    reader.mark(BUFFER_CHARS);
    for (int read = 0; read < BUFFER_CHARS && start.length() < 2; read++) {
      int next = reader.read();
      if (next < 0 || !Character.isWhitespace(next)) {
        start.append((char) next);
      }
    }
    reader.reset();
    return start.toString().matches("\\[[{\\]]");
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
  public Reader rest() {
    handedOver = true;
    return reader;
  }

  private @Nullable String next() throws IOException {
    charsTaken = 0;
    String line = reader.readLine();
    if (line == null) {
      return null;
    }
    requireShort(line.length());
    number++;
    // Files joined with cat keep their byte-order marks.
    return line.startsWith("\uFEFF") ? line.substring(1) : line;
  }

  private void requireShort(long chars) {
    if (chars > MAX_LINE_CHARS) {
      throw new InvalidInputException(
          "%s: a line must have at most %s characters"
              .formatted(EventRow.place(file, number + 1), MAX_LINE_CHARS));
    }
  }
}
