package rebateadvisor.app.cli.output;

import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that prints its results, and its warnings and notes apart from them. */
public abstract class PrintingCommand implements Callable<Integer> {
  /** The exit code when no schedule holds the maker on target. */
  protected static final int FAILS_VERIFICATION = 3;

  @Spec protected CommandSpec spec;

  protected PrintWriter out() {
    return spec.commandLine().getOut();
  }

  protected PrintWriter err() {
    return spec.commandLine().getErr();
  }

  protected void warn(String warning) {
    err().println("warning: " + warning);
  }

  protected void note(String notice) {
    err().println("note: " + notice);
  }
}
