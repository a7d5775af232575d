package rebateadvisor.app.cli.evaluate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rebateadvisor.app.cli.options.DataFormatOptions;
import rebateadvisor.app.cli.options.MarketDataOptions;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.precompute.calibration.FileCounts;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.calibration.TradeUse;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.simulation.Backtest;
import rebateadvisor.solver.simulation.OptimalPolicy;
import rebateadvisor.solver.simulation.Outcome;
import rebateadvisor.solver.simulation.Payout;

@Command(
    name = "backtest",
    description =
        "Compares no rebates, the existing schedule and the designed one over recorded market"
            + " data.",
    sortOptions = false,
    footer = {"%nExample:", "  rebate-advisor backtest model.yaml wednesday.csv.gz"})
public final class BacktestCommand extends PrintingCommand {
  /** Standard errors from fewer batches are too rough to lean on. */
  private static final int FEW_BATCHES = 20;

  @Parameters(
      index = "0",
      paramLabel = "MODEL.yaml",
      description = "A model file, best calibrated on other days.")
  private Path modelFile;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "DATA",
      description = DataFormatOptions.FILES)
  private List<Path> dataFiles;

  @Option(
      names = "--one-fill-per-interval",
      description = "After a fill, leave that side empty until the spreads jump, as Eq. 54 counts.")
  private boolean oneFillPerInterval;

  @Mixin private ComparisonOptions options = new ComparisonOptions();
  @Mixin private MarketDataOptions data = new MarketDataOptions();

  @Override
  protected void run() {
    Backtest.Terms terms = new Backtest.Terms(data.maxGap(), !oneFillPerInterval, options.seed());
    Model model = ModelFile.read(modelFile, this::note);

    ComparisonOptions.Offers offers = options.offers(model, modelFile, err());
    Model own = offers.design().model();
    Design design = offers.design();
    List<Backtest.Contender> contenders = new ArrayList<>();
    for (Payout payout : offers.payouts().values()) {
      OptimalPolicy policy =
          OptimalPolicy.rolling(
              design.problem(), payout.expected(own), design.time(), options.threads());
      contenders.add(new Backtest.Contender(policy, payout));
    }
    Backtest backtest = new Backtest(own, contenders, terms);
    FileCounts seen = data.read(own.book(), dataFiles, backtest::accept);
    List<List<Outcome>> results = backtest.finish();

    Comparison comparison = options.comparison(model, offers);
    describe(seen, results.get(0), own.book().requoteSeconds(), comparison);
    Iterator<List<Outcome>> next = results.iterator();
    offers.payouts().keySet().forEach(name -> comparison.add(name, next.next()));
    options.print(comparison, out());
  }

  private void describe(
      FileCounts seen,
      List<Outcome> batches,
      @Nullable Double requoteSeconds,
      Comparison comparison) {
    double seconds = batches.stream().mapToDouble(Outcome::seconds).sum();
    comparison
        .json()
        .put("usable_seconds", seconds)
        .put("batches", batches.size())
        .put("one_fill_per_interval", oneFillPerInterval);
    comparison.sayRows(seen.rows());
    comparison.say(
        "Time",
        "%,.0f usable seconds (%.2f hours), in %d batches",
        seconds,
        seconds / 3600,
        batches.size());
    String again =
        requoteSeconds == null ? "at once" : "after " + Decimals.format(requoteSeconds) + " s";
    comparison.say(
        "Fills",
        "imagined, by the queue rule, %s",
        oneFillPerInterval ? "at most one a side in each interval" : "and quoted again " + again);
    if (batches.size() < FEW_BATCHES) {
      warn(
          "the data makes fewer than "
              + FEW_BATCHES
              + " batches, so the standard errors are rough; use more data");
    }
    if (seen.counts().trades(TradeUse.USED) == 0) {
      warn("the data has no usable trades, so she is never filled");
    }
  }
}
