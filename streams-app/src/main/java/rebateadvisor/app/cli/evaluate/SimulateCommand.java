package rebateadvisor.app.cli.evaluate;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Pricing;
import rebateadvisor.solver.model.Rules;
import rebateadvisor.solver.simulation.Figure;
import rebateadvisor.solver.simulation.MonteCarlo;
import rebateadvisor.solver.simulation.OptimalPolicy;
import rebateadvisor.solver.simulation.Outcome;
import rebateadvisor.solver.simulation.Payout;
import rebateadvisor.solver.simulation.PriceMotion;

@Command(
    name = "simulate",
    description =
        "Compares no rebates, the existing schedule and the designed one by Monte Carlo, and checks"
            + " the solver's value against it.",
    sortOptions = false,
    footer = {
      "%nExample:",
      "  rebate-advisor simulate examples/spxw.yaml --spot 4224 --volatility 0.22"
    })
public final class SimulateCommand extends PrintingCommand {
  private static final int MIN_PATHS = 100;
  private static final int MIN_HOURS = 20;
  private static final int USUAL_MAX_HOURS = 1_000;
  private static final int MAX_HOURS = 1_000_000;
  private static final double MAX_VOLATILITY = 10;

  @Parameters(paramLabel = "MODEL.yaml", description = "A model file, as calibrate writes it.")
  private Path modelFile;

  @Option(
      names = "--paths",
      paramLabel = "N",
      description =
          "Paths of one horizon each, which check the solver's value (default: ${DEFAULT-VALUE}).")
  private int paths = 100_000;

  @Option(
      names = "--hours",
      paramLabel = "N",
      description =
          "Hours to simulate, each from no position. Default: as long as the paths together, from"
              + " 20 to 1,000.")
  private @Nullable Integer hours;

  @Option(
      names = "--spot",
      paramLabel = "PRICE",
      description =
          "With --volatility, moves the underlying lognormally from this price. Default: by the"
              + " model's pricing, or else not at all.")
  private @Nullable Double spot;

  @Option(
      names = "--volatility",
      paramLabel = "SIGMA",
      description = "Over a year of 365 days, such as 0.2.")
  private @Nullable Double volatility;

  @Mixin private ComparisonOptions options = new ComparisonOptions();

  @Override
  protected void run() {
    Rules.atLeast("--paths", paths, MIN_PATHS);
    if (hours != null) {
      Rules.between("--hours", hours, MIN_HOURS, MAX_HOURS);
    }
    Model model = ModelFile.read(modelFile, this::note);
    PriceMotion motion = motion(model.book().pricing());
    ComparisonOptions.Offers offers = options.offers(model, modelFile, err());
    Model own = offers.design().model();
    double horizon = own.book().maker().horizonSeconds();
    Comparison comparison = options.comparison(model, offers);
    int hourCount =
        hours != null
            ? hours
            : (int) Math.max(MIN_HOURS, Math.min(USUAL_MAX_HOURS, paths * horizon / 3600));
    comparison.json().put("hours", hourCount).put("paths", paths).put("horizon_seconds", horizon);
    comparison.say(
        "Hours", "%,d simulated, each from no position and carrying it on, as advised", hourCount);
    comparison.say(
        "Paths",
        "%,d simulated, of %s s each from no position, to check the solver; seed %d",
        paths,
        Decimals.format(horizon),
        options.seed());
    describe(motion, comparison);

    MonteCarlo market = new MonteCarlo(own, motion, options.seed());
    Design design = offers.design();
    for (Map.Entry<String, Payout> offer : offers.payouts().entrySet()) {
      String name = offer.getKey();
      Payout payout = offer.getValue();
      OptimalPolicy policy =
          OptimalPolicy.of(
              design.problem(), payout.expected(own), design.time(), options.threads());
      List<Outcome> batches = market.batches(policy, payout, paths, options.threads());
      comparison.add(name, market.hours(policy, payout, hourCount, options.threads()));
      Figure objective = Figure.per(horizon, batches, Outcome::objective);
      comparison.check(name, objective, policy.meanValue(market.startNode()));
      comparison.json().put("policy_times", policy.periods());
    }
    options.print(comparison, out());
  }

  private PriceMotion motion(@Nullable Pricing pricing) {
    if (spot == null && volatility == null) {
      return pricing == null ? PriceMotion.STILL : PriceMotion.of(pricing);
    }
    if (spot == null || volatility == null) {
      throw new InvalidInputException("--spot and --volatility must be given together");
    }
    Rules.require(spot > 0 && spot <= 1e9, "--spot", "be above 0 and at most 1e9", spot);
    if (!(volatility > 0 && volatility <= MAX_VOLATILITY)) {
      throw new InvalidInputException(
          "--volatility must be above 0 and at most 10 (write 20% as 0.2), but is " + volatility);
    }
    return PriceMotion.lognormal(spot, volatility);
  }

  private void describe(PriceMotion motion, Comparison comparison) {
    comparison.json().put("prices", motion.still() ? "still" : spot != null ? "flags" : "model");
    if (motion.still()) {
      comparison.say(
          "Prices",
          "held still, so the PnL's deviation leaves out price risk; give --spot and --volatility");
    } else {
      comparison.say(
          "Prices",
          "%s, from spot %s at volatility %.4g, with constant Greeks",
          spot != null ? "lognormal" : "by the model's pricing",
          Decimals.format(motion.spot()),
          motion.volatility());
    }
  }
}
