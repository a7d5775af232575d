package rebateadvisor.app.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/** The model file and the threads of a command that solves it but writes no tables. */
final class ModelInput {
  private static final int MAX_THREADS = 1024;

  @Parameters(paramLabel = "MODEL.yaml", description = "A model file, as calibrate writes it.")
  private Path file;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to solve on; results do not depend on it. Default: one per processor.")
  private int threads = Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors());

  Model read() {
    if (threads < 1 || threads > MAX_THREADS) {
      throw new InvalidInputException(
          "--threads must be from 1 to " + MAX_THREADS + ", but is " + threads);
    }
    return ModelFile.read(file);
  }

  /** Gives the work its threads, and its refusals the file's name. */
  <T> T solve(IntFunction<T> work) {
    try {
      return work.apply(threads);
    } catch (InvalidInputException e) {
      throw new InvalidInputException(file + ": " + e.getMessage(), e);
    }
  }

  /** Checked before the work, which can take minutes. */
  void requireWritable(String flag, Path output) throws IOException {
    CalibrateCommand.requireWritable(flag, output, List.of(file));
  }
}
