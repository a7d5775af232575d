package rebateadvisor.app.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.model.Model;

/** The model file and the threads of a command that solves it but writes no tables. */
final class ModelInput {

  @Parameters(paramLabel = "MODEL.yaml", description = "A model file, as calibrate writes it.")
  private Path file;

  @Mixin private ThreadsOption threads;

  Model read() {

    return ModelFile.read(file);
  }

  <T> T solve(IntFunction<T> work) {
    return threads.solve(file, work);
  }

  void requireWritable(String flag, Path output) throws IOException {
    OutputFiles.requireWritable(flag, output, List.of(file));
  }
}
