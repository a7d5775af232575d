package rebateadvisor.app.cli.output;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that prints its results, and its warnings and notes apart from them. */
public abstract class PrintingCommand implements Callable<Integer> {
  /** The exit code when no schedule holds the maker on target. */
  protected static final int FAILS_VERIFICATION = 3;

  @Spec protected CommandSpec spec;
  protected int exitCode = ExitCode.OK;

  protected abstract void run() throws IOException, InterruptedException;

  @Override
  public final Integer call() throws IOException, InterruptedException {
    run();
    return exitCode;
  }

  protected PrintWriter out() {
    return spec.commandLine().getOut();
  }

  public PrintWriter err() {
    return spec.commandLine().getErr();
  }

  protected void warn(String warning) {
    err().println("warning: " + warning);
  }

  /** These may quote users' text. */
  public void warnAll(List<String> warnings) {
    warnings.forEach(warning -> warn(TextTable.plain(warning)));
  }

  protected void note(String notice) {
    err().println("note: " + notice);
  }
}
