package rebateadvisor.app.cli.options;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import rebateadvisor.app.cli.output.OutputFiles;
import rebateadvisor.precompute.modelfile.CalibratedOn;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.model.Model;

/** The model file and the threads of a command that solves it but writes no tables. */
public final class ModelInput {

  @Parameters(paramLabel = "MODEL.yaml", description = "A model file, as calibrate writes it.")
  private Path file;

  @Mixin private ThreadsOption threads;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  /** Where a command's notices about a model file go. */
  public static Consumer<String> notices(CommandSpec spec) {
    return notice -> spec.commandLine().getErr().println("note: " + notice);
  }

  public Model read() {
    return ModelFile.read(file, notices(command));
  }

  public <T> T solve(IntFunction<T> work) {
    return threads.solve(file, work);
  }

  public void requireWritable(String flag, Path output) throws IOException {
    OutputFiles.requireWritable(flag, output, List.of(file));
  }

  public CalibratedOn calibratedOn() {
    return CalibratedOn.read(file);
  }
}
