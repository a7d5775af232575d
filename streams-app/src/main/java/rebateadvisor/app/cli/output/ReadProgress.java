package rebateadvisor.app.cli.output;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/** One line that shows how much of the files is read, once a read has taken a second. */
public final class ReadProgress implements LongConsumer, AutoCloseable {
  private static final long INTERVAL_NANOS = 1_000_000_000;

  private final StatusLine line;
  private final long totalBytes;
  private final LongSupplier clockNanos;
  private long shownNanos;
  private long readBytes;

  ReadProgress(PrintWriter terminal, long totalBytes, LongSupplier clockNanos) {
    line = new StatusLine(terminal);
    this.totalBytes = totalBytes;
    this.clockNanos = clockNanos;
    shownNanos = clockNanos.getAsLong();
  }

  /** Shows nothing unless the program runs on a terminal. */
  public static ReadProgress of(List<Path> files, PrintWriter err) {
    return new ReadProgress(
        StatusLine.ifTerminal(err),
        files.stream().mapToLong(file -> file.toFile().length()).sum(),
        System::nanoTime);
  }

  @Override
  public void accept(long bytes) {
    readBytes += bytes;
    long nowNanos = clockNanos.getAsLong();
    if (nowNanos - shownNanos < INTERVAL_NANOS) {
      return;
    }
    shownNanos = nowNanos;
    // A pipe has no length.
    String share =
        readBytes <= totalBytes ? " (" + 100 * readBytes / Math.max(1, totalBytes) + "%)" : "";
    line.show(String.format(Locale.ROOT, "Read %,.1f MB%s", readBytes / 1e6, share));
  }

  @Override
  public void close() {
    line.close();
  }
}
