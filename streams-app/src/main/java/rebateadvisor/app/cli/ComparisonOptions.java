package rebateadvisor.app.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateBounds;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.ExistingSchedule;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Maker;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.RiskProfile;
import rebateadvisor.solver.scheme.MakerProblem;
import rebateadvisor.solver.scheme.TimeGrid;
import rebateadvisor.solver.simulation.Payout;

/** What {@code simulate} and {@code backtest} share: the maker, and the schedules to compare. */
final class ComparisonOptions {
  private static final int MAX_THREADS = 1024;

  /** The maker's problem, and what she is offered, by name in the order shown. */
  record Offers(MakerProblem problem, TimeGrid time, Map<String, Payout> payouts) {}

  @Option(
      names = "--profile",
      paramLabel = "NAME",
      description = "One of the model's risk profiles, in place of its own maker.")
  private @Nullable String profile;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seeds the random draws (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Results do not depend on it. Default: one per processor.")
  private int threads = Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors());

  @Option(names = "--json", description = "Print the results as one JSON object.")
  private boolean json;

  long seed() {
    return seed;
  }

  int threads() {
    if (threads < 1 || threads > MAX_THREADS) {
      throw new InvalidInputException(
          "--threads must be from 1 to " + MAX_THREADS + ", but is " + threads);
    }
    return threads;
  }

  /** Designs the schedule for the chosen maker, and passes on the design's warnings. */
  Offers offers(Model model, Path modelFile, PrintWriter err) {
    Model own = model.withBook(model.book().withOnlyMaker(maker(model.book())));
    int solvers = threads();
    try {
      RebateBounds bounds = RebateDesigner.bounds(own, solvers);
      Design design = RebateDesigner.finish(bounds, solvers);
      design.summary().warnings().forEach(warning -> err.println("warning: " + warning));
      design
          .failure()
          .ifPresent(
              why ->
                  err.println("warning: the designed schedule " + why + ", and must not be paid"));
      Map<String, Payout> payouts = new LinkedHashMap<>();
      payouts.put(Comparison.NONE, Payout.NONE);
      ExistingSchedule existing = own.book().rebate().existing();
      if (existing != null) {
        payouts.put(Comparison.EXISTING, Payout.of(existing));
      }
      payouts.put(Comparison.DESIGNED, Payout.of(design.schedule()));
      return new Offers(bounds.problem(), bounds.time(), payouts);
    } catch (InvalidInputException e) {
      throw new InvalidInputException(modelFile + ": " + e.getMessage(), e);
    }
  }

  /** A comparison that opens with the facts common to both commands. */
  Comparison comparison(Model model, Offers offers) {
    Comparison comparison = new Comparison(offers.problem().model().book());
    String version = ModelVersion.of(model);
    comparison
        .json()
        .put("model", version)
        .put("book", model.book().name())
        .put("profile", profile)
        .put("approximate", model.averaged())
        .put("seed", seed);
    comparison.say(
        "Book",
        "%s, model %s%s",
        model.book().name(),
        version,
        profile == null ? "" : ", profile " + profile);
    if (model.averaged()) {
      comparison.say("Method", "averaged over spreads: an approximation");
    }
    return comparison;
  }

  void print(Comparison comparison, PrintWriter out) {
    if (json) {
      out.println(comparison.json());
    } else {
      comparison.printText(out);
    }
    out.flush();
  }

  private Maker maker(Book book) {
    List<RiskProfile> profiles = book.roster().profiles();
    return profile == null
        ? book.maker()
        : profiles.stream()
            .filter(known -> known.name().equals(profile))
            .findAny()
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "--profile must be one of the model's profiles %s, but is %s"
                            .formatted(profiles.stream().map(RiskProfile::name).toList(), profile)))
            .maker();
  }
}
