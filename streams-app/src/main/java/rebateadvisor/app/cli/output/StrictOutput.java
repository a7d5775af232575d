package rebateadvisor.app.cli.output;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;

/** Standard output that fails when a write does, which a PrintWriter only notes in silence. */
public final class StrictOutput extends Writer {
  private static final int FILE_TYPE_BITS = 0xf000;
  private static final int PIPE = 0x1000;
  private static final int SOCKET = 0xc000;

  private final PrintWriter printer;

  public StrictOutput(PrintWriter printer) {
    this.printer = printer;
  }

  /** Fails if output was lost, unless that is because a pipe's reader has gone. */
  public static void finish(PrintWriter out) throws IOException {
    if (!goesToPipe() || !out.checkError()) {
      new StrictOutput(out).flush();
    }
  }

  /** If so, a failed write means that the reader has gone, and not that output was lost. */
  public static boolean goesToPipe() {
    try {
      int type = (int) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") & FILE_TYPE_BITS;
      return type == PIPE || type == SOCKET;
    } catch (IOException | UnsupportedOperationException unknown) {
      return false;
    }
  }

  @Override
  public void write(char[] characters, int offset, int length) throws IOException {
    printer.write(characters, offset, length);
    flush();
  }

  @Override
  public void flush() throws IOException {
    if (printer.checkError()) {
      throw new IOException(
          "cannot write to standard output, so the output is incomplete; is the disk full?");
    }
  }

  @Override
  public void close() throws IOException {
    flush();
  }
}
