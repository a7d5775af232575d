package rebateadvisor.app.cli.evaluate;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rebateadvisor.app.cli.options.DataFormatOptions;
import rebateadvisor.app.cli.options.MarketDataOptions;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.precompute.calibration.FileCounts;
import rebateadvisor.precompute.modelfile.CalibratedOn;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.validation.Validation;
import rebateadvisor.precompute.validation.Validator;
import rebateadvisor.solver.market.LotShare;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Rules;
import rebateadvisor.solver.simulation.Backtest;

@Command(
    name = "validate",
    description =
        "Shows whether a maker who follows the advice would have done best, on days that the model"
            + " has not seen.",
    sortOptions = false,
    footer = {
      "%nExample:",
      "  rebate-advisor validate model.yaml wednesday.csv.gz thursday.csv.gz"
    })
public final class ValidateCommand extends PrintingCommand {

  @Parameters(
      index = "0",
      paramLabel = "MODEL.yaml",
      description = "A model file, calibrated on other days.")
  private Path modelFile;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "DATA",
      description = DataFormatOptions.FILES)
  private List<Path> dataFiles;

  @Option(
      names = "--makers",
      paramLabel = "N",
      description = "Replay this many makers in one queue (default: ${DEFAULT-VALUE}).")
  private int makers = 1;

  @Option(
      names = "--share",
      paramLabel = "time|size|each",
      description = "How they share the lot that is paid for, as ledger.share (default: time).")
  private LotShare share = LotShare.TIME;

  @Mixin private ComparisonOptions options = new ComparisonOptions();
  @Mixin private MarketDataOptions data = new MarketDataOptions();

  @Override
  protected void run() {
    Rules.between("--makers", makers, 1, Backtest.Rivals.MAX_COUNT + 1);
    Duration maxGap = data.maxGap();
    Model model = ModelFile.read(modelFile, this::note);
    CalibratedOn calibratedOn = CalibratedOn.read(modelFile);

    ComparisonOptions.Offers offers = options.offers(model, modelFile, err());
    Validator validator =
        new Validator(
            offers.design(),
            calibratedOn,
            maxGap,
            options.seed(),
            options.threads(),
            makers,
            share);
    FileCounts seen = data.read(offers.design().model().book(), dataFiles, validator);
    Validation validation = validator.finish();

    Comparison facts = options.comparison(model, offers);
    facts.sayRows(seen.rows());
    facts.json().put("makers", makers).put("share", share.label());
    if (makers > 1) {
      facts.say(
          "Makers",
          "%d in one queue, with share: %s; what was foreseen is for one alone",
          makers,
          share.label());
    }
    List<String> objections = offers.design().whyNotPayable();
    facts.json().put("payable", objections.isEmpty());
    facts.say(
        "Payable", "%s", objections.isEmpty() ? "yes" : "no: " + String.join("; ", objections));
    ValidationReport report = new ValidationReport(validation);
    report.addTo(facts.json());
    options.print(facts, report::print, out());
    validation.warnings().forEach(this::warn);
  }
}
