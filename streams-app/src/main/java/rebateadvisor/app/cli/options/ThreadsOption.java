package rebateadvisor.app.cli.options;

import java.nio.file.Path;
import java.util.function.IntFunction;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import rebateadvisor.app.cli.output.SolveProgress;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Rules;

/** The flag {@code --threads}. */
public final class ThreadsOption {
  private static final int MAX_THREADS = 1024;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to solve on; results do not depend on it. Default: one per processor.")
  private int threads = Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors());

  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  public int count() {
    Rules.between("--threads", threads, 1, MAX_THREADS);
    return threads;
  }

  /** Gives the work its threads, and its refusals the name of the model's file. */
  public <T> T solve(Path modelFile, IntFunction<T> work) {
    int count = count();
    try (SolveProgress progress = SolveProgress.of("Solving", spec.commandLine().getErr())) {
      return work.apply(count);
    } catch (InvalidInputException e) {
      throw new InvalidInputException(modelFile + ": " + e.getMessage(), e);
    }
  }
}
