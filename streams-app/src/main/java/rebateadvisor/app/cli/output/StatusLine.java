package rebateadvisor.app.cli.output;

import java.io.Console;
import java.io.PrintWriter;
import java.io.Writer;

/** One line of a terminal that is written over, and wiped at the end. */
final class StatusLine implements AutoCloseable {
  private final PrintWriter terminal;
  private int shownChars;

  StatusLine(PrintWriter terminal) {
    this.terminal = terminal;
  }

  /** The writer, or one that shows nothing if the program is not on a terminal. */
  static PrintWriter ifTerminal(PrintWriter err) {
    return onTerminal() ? err : new PrintWriter(Writer.nullWriter());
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

  void show(String line) {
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
