package rebateadvisor.app.cli.evaluate;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rebateadvisor.app.cli.options.ProfileOption;
import rebateadvisor.app.cli.options.ThreadsOption;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.precompute.validation.Cautions;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.ExistingSchedule;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.simulation.Payout;

/**
 * What {@code simulate}, {@code backtest} and {@code validate} share: the maker, and the schedules
 * to compare.
 */
final class ComparisonOptions {

  /** The maker's design, and what she is offered, by name in the order shown. */
  record Offers(Design design, Map<String, Payout> payouts) {}

  @Mixin private ProfileOption profile;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seeds the random draws (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  @Mixin private ThreadsOption threads;

  @Option(names = "--json", description = "Print the results as one JSON object.")
  private boolean json;

  long seed() {
    return seed;
  }

  int threads() {

    return threads.count();
  }

  /** Designs the schedule for the chosen maker, and passes on the design's warnings. */
  Offers offers(Model model, Path modelFile, PrintWriter err) {
    Model own = profile.select(model);
    Design design = threads.solve(modelFile, count -> RebateDesigner.design(own, count));
    Stream.concat(design.summary().warnings().stream(), Cautions.of(design).stream())
        .forEach(warning -> err.println("warning: " + warning));
    design
        .failure()
        .ifPresent(
            why -> err.println("warning: the designed schedule " + why + ", and must not be paid"));
    Map<String, Payout> payouts = new LinkedHashMap<>();
    payouts.put(Comparison.NONE, Payout.NONE);
    ExistingSchedule existing = own.book().rebate().existing();
    if (existing != null) {
      payouts.put(Comparison.EXISTING, Payout.of(existing));
    }
    payouts.put(Comparison.DESIGNED, Payout.of(design.schedule()));
    return new Offers(design, payouts);
  }

  /** A comparison that opens with the facts common to the commands. */
  Comparison comparison(Model model, Offers offers) {
    Comparison comparison = new Comparison(offers.design().model().book());

    comparison
        .json()
        .put("model", ModelVersion.of(model))
        .put("book", model.book().name())
        .put("profile", profile.name())
        .put("approximate", model.averaged())
        .put("seed", seed);
    comparison.say("Book", "%s", profile.describe(model));
    if (model.averaged()) {
      comparison.say("Method", "averaged over spreads: an approximation");
    }
    return comparison;
  }

  void print(Comparison comparison, PrintWriter out) {
    print(comparison, comparison::printSchedules, out);
  }

  /** As JSON, or as its facts and then this body. */
  void print(Comparison comparison, Consumer<PrintWriter> body, PrintWriter out) {
    if (json) {
      out.println(comparison.json());
    } else {
      comparison.printFacts(out);
      body.accept(out);
    }
    out.flush();
  }
}
