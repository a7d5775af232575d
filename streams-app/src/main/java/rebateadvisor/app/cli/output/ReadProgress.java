package rebateadvisor.app.cli.output;

import java.io.Console;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/** One line that shows how much of the files is read, once a read has taken a second. */
public final class ReadProgress implements LongConsumer, AutoCloseable {
  private static final long INTERVAL_NANOS = 1_000_000_000;

  private final PrintWriter terminal;
  private final long totalBytes;
  private final LongSupplier clockNanos;
  private long shownNanos;
  private long readBytes;
  private int shownChars;

  ReadProgress(PrintWriter terminal, long totalBytes, LongSupplier clockNanos) {
    this.terminal = terminal;
    this.totalBytes = totalBytes;
    this.clockNanos = clockNanos;
    shownNanos = clockNanos.getAsLong();
  }

  /** Shows nothing unless the program runs on a terminal. */
  public static ReadProgress of(List<Path> files, PrintWriter err) {
    return new ReadProgress(
        onTerminal() ? err : new PrintWriter(Writer.nullWriter()),
        files.stream().mapToLong(file -> file.toFile().length()).sum(),
        System::nanoTime);
  }

  @SuppressWarnings("SystemConsoleNull") // Null is the only sign before JDK 22 added isTerminal.
  private static boolean onTerminal() {
    Console console = System.console();
    if (console == null) {
      return false;
    }
    try {
      return Runtime.version().feature() < 22
          || (boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException e) {
      return false;
    }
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
    String line = String.format(Locale.ROOT, "Read %,.1f MB%s", readBytes / 1e6, share);
    terminal.print("\r" + line + " ".repeat(Math.max(0, shownChars - line.length())));
    terminal.flush();
    shownChars = Math.max(shownChars, line.length());
  }

  @Override
  public void close() {
    if (shownChars > 0) {
      terminal.print("\r" + " ".repeat(shownChars) + "\r");
      terminal.flush();
    }
  }
}
