package rebateadvisor.app.cli.evaluate;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import rebateadvisor.app.cli.options.DataFormatOptions;
import rebateadvisor.app.cli.options.MarketDataOptions;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.precompute.calibration.FileCounts;
import rebateadvisor.precompute.modelfile.CalibratedOn;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.validation.Validation;
import rebateadvisor.precompute.validation.Validator;
import rebateadvisor.solver.model.Model;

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

  @Mixin private ComparisonOptions options = new ComparisonOptions();
  @Mixin private MarketDataOptions data = new MarketDataOptions();

  @Override
  protected void run() {
    Duration maxGap = data.maxGap();
    Model model = ModelFile.read(modelFile, this::note);
    CalibratedOn calibratedOn = CalibratedOn.read(modelFile);

    ComparisonOptions.Offers offers = options.offers(model, modelFile, err());
    Validator validator =
        new Validator(offers.design(), calibratedOn, maxGap, options.seed(), options.threads());
    FileCounts seen = data.read(offers.design().model().book(), dataFiles, validator);
    Validation validation = validator.finish();

    Comparison facts = options.comparison(model, offers);
    facts.sayRows(seen.rows());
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
