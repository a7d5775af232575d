package rebateadvisor.app.cli.design;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rebateadvisor.app.cli.options.DataFormatOptions;
import rebateadvisor.app.cli.options.MarketDataOptions;
import rebateadvisor.app.cli.output.OutputFiles;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.precompute.calibration.CalibrationReport;
import rebateadvisor.precompute.calibration.CountsCsv;
import rebateadvisor.precompute.calibration.FileCounts;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.solver.calibration.Estimate;
import rebateadvisor.solver.calibration.Estimator;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Rules;

@Command(
    name = "calibrate",
    description = "Estimates a book's spread and fill rates from quotes, trades and makers' fills.",
    sortOptions = false,
    footer = {
      "%nExample:",
      "  rebate-advisor calibrate book.yaml monday.csv.gz tuesday.csv.gz --out model.yaml"
    })
public final class CalibrateCommand extends PrintingCommand {

  @Parameters(
      index = "0",
      paramLabel = "BOOK.yaml",
      description = "The book; any rates in it are ignored.")
  private Path bookFile;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "DATA",
      description = DataFormatOptions.FILES)
  private List<Path> dataFiles;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "MODEL.yaml",
      description = "Where to write the model.")
  private Path modelFile;

  @Option(
      names = "--counts",
      paramLabel = "FILE.csv",
      description = "Also write the raw seconds and fills, before any prior.")
  private @Nullable Path countsFile;

  @Option(
      names = "--markouts",
      paramLabel = "FILE.csv",
      description =
          "Also write what fills lost in the 10 s after them. Needs maker.requote_seconds.")
  private @Nullable Path markoutsFile;

  @Option(
      names = "--estimator",
      paramLabel = "NAME",
      description = "stopped_clock (the default), or paper for Eq. 54, which is biased low.")
  private Estimator estimator = Estimator.STOPPED_CLOCK;

  @Option(
      names = "--min-direct-fills",
      paramLabel = "N",
      description =
          "With this many of the makers' own fills, a rate is theirs (default: ${DEFAULT-VALUE}).")
  private int minDirectFills = Estimator.DEFAULT_MIN_DIRECT_FILLS;

  @Mixin private MarketDataOptions data = new MarketDataOptions();

  @Override
  protected void run() throws IOException {
    Rules.atLeast("--min-direct-fills", minDirectFills, 1);
    requireHarmlessOutputs();
    Book book = ModelFile.readBook(bookFile, this::note);
    if (markoutsFile != null && book.requoteSeconds() == null) {
      throw new InvalidInputException(
          bookFile
              + ": maker.requote_seconds must be given for --markouts, but is missing; 0.1 is"
              + " usual");
    }
    FileCounts seen = data.count(book, dataFiles);
    Estimate estimate = seen.estimate(book, estimator, minDirectFills);
    CalibrationReport report = new CalibrationReport(seen, estimate);
    if (countsFile != null) {
      CountsCsv.write(book, seen.counts(), countsFile);
    }
    if (markoutsFile != null) {
      CountsCsv.writeMarkouts(estimate.model(), seen.counts(), markoutsFile);
    }
    ModelFile.write(estimate.model(), modelFile, provenance(report), seen.days());

    report.lines().forEach(out()::println);
    out().println();
    out().println("Wrote model " + ModelVersion.of(estimate.model()) + " to " + modelFile);
    out().flush();
    report.warnings().forEach(this::warn);
    if (book.requoteSeconds() == null) {
      note(
          "without maker.requote_seconds the model leaves out adverse selection and all but the"
              + " first fill of a burst, so its rebates will be too low for a real market; 0.1"
              + " is usual");
    }
  }

  private String provenance(CalibrationReport report) {
    String sources =
        dataFiles.stream()
            .map(file -> String.valueOf(file.getFileName()))
            .collect(Collectors.joining(", "));
    return "Calibrated by the %s estimator from %s.%s"
        .formatted(estimator.label(), sources, report.warningLines());
  }

  /** Checked before a long read. The model may replace the book, as it holds all of its terms. */
  private void requireHarmlessOutputs() throws IOException {
    OutputFiles.requireWritable("--out", modelFile, dataFiles);
    List<Path> others = new ArrayList<>(dataFiles);
    others.addAll(List.of(bookFile, modelFile));
    if (countsFile != null) {
      OutputFiles.requireWritable("--counts", countsFile, others);
      others.add(countsFile);
    }
    if (markoutsFile != null) {
      OutputFiles.requireWritable("--markouts", markoutsFile, others);
    }
  }
}
