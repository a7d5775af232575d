package rebateadvisor.app.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.tables.TableWriter;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.DesignSummary;
import rebateadvisor.solver.design.RebateBounds;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

@Command(
    name = "solve",
    description = "Designs and verifies a model's rebate schedule, and writes its tables.",
    footer = {"%nExample:", "  rebate-advisor solve examples/spxw.yaml --out spxw-tables"})
final class SolveCommand implements Callable<Integer> {
  private static final int FAILS_VERIFICATION = 3;
  private static final int MAX_THREADS = 1024;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "MODEL.yaml", description = "A model file, as calibrate writes it.")
  private Path modelFile;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "TABLES",
      description = "The directory for the tables. Tables already there are replaced.")
  private Path out;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to solve on; results do not depend on it. Default: one per processor.")
  private int threads = Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors());

  @Option(names = "--json", description = "Print the summary as one JSON object.")
  private boolean json;

  @Override
  public Integer call() {
    if (threads < 1 || threads > MAX_THREADS) {
      throw new InvalidInputException(
          "--threads must be from 1 to " + MAX_THREADS + ", but is " + threads);
    }
    Model model = ModelFile.read(modelFile);
    TableWriter.checkUsable(out);

    long startNanos = System.nanoTime();
    RebateBounds bounds = namingTheFile(() -> RebateDesigner.bounds(model, threads));
    double designSeconds = secondsSince(startNanos);
    Design design = namingTheFile(() -> RebateDesigner.finish(bounds, threads));
    DesignSummary summary = design.summary();
    boolean failed = design.failure().isPresent();
    if (!failed) {
      TableWriter.write(design, out);
    }

    SolveReport report =
        new SolveReport(design, failed ? null : out, designSeconds, secondsSince(startNanos));
    spec.commandLine().getOut().print(json ? report.json() : report.text());
    spec.commandLine().getOut().flush();
    PrintWriter err = spec.commandLine().getErr();
    summary.warnings().forEach(warning -> err.println("warning: " + warning));
    design
        .profiles()
        .forEach(
            (name, own) ->
                own.summary()
                    .warnings()
                    .forEach(warning -> err.println("warning: profile " + name + ": " + warning)));
    if (failed) {
      err.println(
          "error: the schedule "
              + design.failure().orElseThrow()
              + ", so no tables were written; raise rebate.margin");
    }
    return failed ? FAILS_VERIFICATION : ExitCode.OK;
  }

  private <T> T namingTheFile(Supplier<T> step) {
    try {
      return step.get();
    } catch (InvalidInputException e) {
      throw new InvalidInputException(modelFile + ": " + e.getMessage(), e);
    }
  }

  private static double secondsSince(long startNanos) {
    return (System.nanoTime() - startNanos) / 1e9;
  }
}
