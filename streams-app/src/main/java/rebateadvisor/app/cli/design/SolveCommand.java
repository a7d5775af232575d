package rebateadvisor.app.cli.design;

import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rebateadvisor.app.cli.options.ThreadsOption;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.app.cli.output.SolveProgress;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.tables.TableWriter;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateBounds;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.Model;

@Command(
    name = "solve",
    description = "Designs and verifies a model's rebate schedule, and writes its tables.",
    footer = {"%nExample:", "  rebate-advisor solve examples/spxw.yaml --out spxw-tables"})
public final class SolveCommand extends PrintingCommand {

  @Parameters(paramLabel = "MODEL.yaml", description = "A model file, as calibrate writes it.")
  private Path modelFile;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "TABLES",
      description = "The directory for the tables. Tables already there are replaced.")
  private Path out;

  @Mixin private ThreadsOption threads;

  @Option(names = "--json", description = "Print the summary as one JSON object.")
  private boolean json;

  @Override
  protected void run() {

    Model model = ModelFile.read(modelFile, this::note);
    TableWriter.checkUsable(out);

    long startNanos = System.nanoTime();
    RebateBounds bounds = threads.solve(modelFile, count -> RebateDesigner.bounds(model, count));
    double designSeconds = secondsSince(startNanos);
    Design design = threads.solve(modelFile, count -> RebateDesigner.finish(bounds, count));

    boolean failed = design.failure().isPresent();
    if (!failed) {
      try (SolveProgress progress = SolveProgress.of("Writing tables", err())) {
        TableWriter.write(design, out, threads.count());
      }
    }

    SolveReport report =
        new SolveReport(design, failed ? null : out, designSeconds, secondsSince(startNanos));
    List<String> warnings = report.warnings();
    out().print(json ? report.json(warnings) : report.text());
    out().flush();

    warnings.forEach(this::warn);
    if (failed) {
      exitCode = FAILS_VERIFICATION;
      String failure = "error: the schedule " + design.failure().orElseThrow();
      err().println(failure + ", so no tables were written; raise rebate.margin");
    }
  }

  private static double secondsSince(long startNanos) {
    return (System.nanoTime() - startNanos) / 1e9;
  }
}
