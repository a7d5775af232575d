package rebateadvisor.app.cli.evaluate;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rebateadvisor.app.cli.options.MarketDataOptions;
import rebateadvisor.app.cli.options.ProfileOption;
import rebateadvisor.app.cli.options.ThreadsOption;
import rebateadvisor.app.cli.output.OutputFiles;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.app.cli.output.SolveProgress;
import rebateadvisor.precompute.modelfile.CalibratedOn;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.report.Report;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateBounds;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Rules;
import rebateadvisor.solver.model.Symbols;

@Command(
    name = "report",
    description =
        "Writes one self-contained HTML page on what a model's schedule costs and buys, and why.",
    sortOptions = false,
    footer = {"%nExample:", "  rebate-advisor report examples/spxw.yaml --out spxw.html"})
public final class ReportCommand extends PrintingCommand {
  private static final int DEFAULT_OPTIONS = 4;
  private static final int TRADING_DAYS = 21;

  @Parameters(
      index = "0",
      paramLabel = "MODEL.yaml",
      description = "A model file, as calibrate writes it.")
  private Path modelFile;

  @Parameters(
      index = "1..*",
      paramLabel = "DATA",
      description =
          "Market data, to validate the schedule on and to show recorded spreads and mark-outs.")
  private List<Path> dataFiles = List.of();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE.html",
      description = "Where to write the page.")
  private Path out;

  @Option(
      names = "--symbol",
      paramLabel = "SYMBOL",
      description = "An option to draw; may be repeated. Default: the book's first four.")
  private List<String> symbols = List.of();

  @Option(
      names = "--hours-per-day",
      paramLabel = "N",
      description = "The trading day (default: ${DEFAULT-VALUE}).")
  private double hoursPerDay = 6.5;

  @Option(
      names = "--hours",
      paramLabel = "N",
      description = "The trading hours in a month. Default: 21 trading days.")
  private @Nullable Double hours;

  @Option(
      names = "--no-sensitivity",
      description = "Leave out the sensitivity, which designs the model 14 more times.")
  private boolean noSensitivity;

  @Mixin private ProfileOption profile;
  @Mixin private ThreadsOption threads;
  @Mixin private MarketDataOptions marketData;

  @Override
  protected void run() throws IOException {
    double hoursPerMonth =
        hours == null ? TRADING_DAYS * hoursPerDay : PlanCommand.checkedHours(hours);
    Rules.require(
        hoursPerDay > 0 && hoursPerDay <= 24,
        "--hours-per-day",
        "be above 0 and at most 24",
        hoursPerDay);
    OutputFiles.requireWritable(
        "--out", out, Stream.concat(Stream.of(modelFile), dataFiles.stream()).toList());
    Model whole = ModelFile.read(modelFile, this::note);
    Model model = profile.select(whole);
    List<Integer> options = options(model.book());
    Report.Data recorded =
        dataFiles.isEmpty()
            ? null
            : new Report.Data(
                events -> marketData.read(model.book(), dataFiles, events),
                marketData.maxGap(),
                CalibratedOn.read(modelFile));
    String title = "Rebates for " + profile.describe(whole);
    Report report = new Report(title, model, options, recorded, hoursPerMonth, !noSensitivity);
    RebateBounds bounds = threads.solve(modelFile, count -> RebateDesigner.bounds(model, count));
    Design design = threads.solve(modelFile, count -> RebateDesigner.finish(bounds, count));
    // Data is read under a line of its own.
    try (SolveProgress progress = recorded == null ? SolveProgress.of("Reporting", err()) : null) {
      OutputFiles.write(out, report.html(bounds, design, threads.count()));
    }
    out().println("Wrote " + out);
  }

  private List<Integer> options(Book book) {
    List<String> known = book.canonicalSymbols();
    if (symbols.isEmpty()) {
      return IntStream.range(0, known.size()).limit(DEFAULT_OPTIONS).boxed().toList();
    }
    for (String symbol : symbols) {
      if (!known.contains(Symbols.canonical(symbol))) {
        throw new InvalidInputException(
            "--symbol must be an option of %s, such as %s, but is %s"
                .formatted(book.name(), known.get(0), symbol));
      }
    }
    return symbols.stream()
        .map(symbol -> known.indexOf(Symbols.canonical(symbol)))
        .distinct()
        .toList();
  }
}
