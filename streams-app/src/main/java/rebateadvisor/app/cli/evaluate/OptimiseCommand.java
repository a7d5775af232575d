package rebateadvisor.app.cli.evaluate;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rebateadvisor.app.cli.options.ModelInput;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.exchange.Candidate;
import rebateadvisor.solver.exchange.TargetSearch;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Rules;

@Command(
    name = "optimise",
    aliases = "optimize",
    description =
        "Ranks the targets that the exchange could set, by the utility of its fees less its rebates"
            + " and the value of a narrower spread.",
    footer = {
      "%nExample:",
      "  rebate-advisor optimise examples/exchange.yaml --risk-aversion 20 --out best.yaml"
    })
public final class OptimiseCommand extends PrintingCommand {
  private static final long PROGRESS_NANOS = 5_000_000_000L;

  @Mixin private ModelInput input;

  @Option(
      names = "--risk-aversion",
      paramLabel = "ETA",
      description = "The exchange's, per unit of money. Default: 0, which ranks by the mean.")
  private double riskAversion;

  @Option(
      names = "--tick-value",
      paramLabel = "MONEY",
      description =
          "What an hour of a spread that is a tick narrower is worth to the exchange. Default: what"
              + " customers save by it.")
  private @Nullable Double tickValue;

  @Option(
      names = "--max-candidates",
      paramLabel = "N",
      description =
          "With more choices than this, search by switching one side at a time. Default: 64,"
              + " which is all of them for three options.")
  private int budget = 64;

  @Option(names = "--out", paramLabel = "BEST.yaml", description = "Write the winning model.")
  private @Nullable Path out;

  @Option(names = "--json", description = "Print every candidate, in one JSON object.")
  private boolean json;

  private long reportedNanos = System.nanoTime();

  @Override
  protected void run() throws IOException {
    Rules.notNegative("--risk-aversion", riskAversion);
    Rules.atLeast("--max-candidates", budget, TargetSearch.LEAST_BUDGET);
    Model model = input.read();
    if (out != null) {
      input.requireWritable("--out", out);
    }
    double perTick =
        Objects.requireNonNullElseGet(tickValue, () -> TargetSearch.customersTickValue(model));
    Rules.notNegative("--tick-value", perTick);
    TargetSearch.Result result =
        input.solve(
            threads ->
                TargetSearch.run(model, riskAversion, perTick, budget, threads, this::tried));
    OptimiseReport report = new OptimiseReport(model, riskAversion, perTick, result);

    if (json) {
      out().println(report.json());
    } else {
      report.print(out());
    }
    out().flush();
    Candidate best = result.ranked().get(0);

    best.summary().warnings().forEach(this::warn);
    if (best.failure() != null) {
      err().println("error: no candidate's schedule passes verification; raise rebate.margin");
      exitCode = FAILS_VERIFICATION;
      return;
    }
    if (report.existingRank() == 0) {
      note("the existing schedule is worth more than any that was designed");
    }
    if (out != null) {
      ModelFile.write(
          best.model(),
          out,
          "Model %s with the targets that optimise chose at a risk aversion of %s."
              .formatted(ModelVersion.of(model), Decimals.format(riskAversion)),
          input.calibratedOn());
    }
  }

  private void tried(int candidates) {
    if (System.nanoTime() - reportedNanos > PROGRESS_NANOS) {
      reportedNanos = System.nanoTime();
      err().println("Candidates tried: " + candidates);
    }
  }
}
