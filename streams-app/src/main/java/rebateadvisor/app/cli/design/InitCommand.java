package rebateadvisor.app.cli.design;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rebateadvisor.app.cli.options.DataFormatOptions;
import rebateadvisor.app.cli.options.MarketDataOptions;
import rebateadvisor.app.cli.output.OutputFiles;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.precompute.calibration.CalibrationReport;
import rebateadvisor.precompute.calibration.FileCounts;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.modelfile.CalibratedOn;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.survey.BookDraft;
import rebateadvisor.precompute.survey.FirstDesign;
import rebateadvisor.precompute.survey.ListingFile;
import rebateadvisor.precompute.survey.MarketSurvey;
import rebateadvisor.precompute.survey.Series;
import rebateadvisor.precompute.tables.TableWriter;
import rebateadvisor.precompute.validation.Cautions;
import rebateadvisor.solver.calibration.Estimate;
import rebateadvisor.solver.calibration.Estimator;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.ExistingSchedule;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Prices;
import rebateadvisor.solver.model.Rules;

@Command(
    name = "init",
    description =
        "Makes a calibrated, payable model and its tables for each underlying in market data, and a"
            + " config for the service, with nothing typed.",
    sortOptions = false,
    footer = {"%nExample:", "  rebate-advisor init quotes.csv.gz trades.csv.gz --out programme"})
public final class InitCommand extends PrintingCommand {
  private static final String CONFIG_FILE = "service.yaml";
  private static final String TRIAL_FILE = "trial-maker.jsonl";
  private static final int MOST_OPTIONS = 10_000;
  private static final int MOST_DELTA_LIMIT = 1_000;
  private static final int NAMED_PER_REASON = 3;

  private record Solved(Design design, String figures, String warnings, CalibratedOn days) {}

  @Parameters(arity = "1..*", paramLabel = "DATA", description = DataFormatOptions.FILES)
  private List<Path> dataFiles;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "A new or empty directory for the models and the config.")
  private Path directory;

  @Option(
      names = "--listing",
      paramLabel = "FILE.csv",
      description =
          "Options' terms, where symbols do not give them: symbol,underlying,right,strike,expiry.")
  private @Nullable Path listing;

  @Option(
      names = "--underlying",
      paramLabel = "NAME",
      description = "Only this one. May be repeated.")
  private Set<String> underlyings = new TreeSet<>();

  @Option(
      names = "--min-quotes",
      paramLabel = "N",
      description = "Leave out an option with fewer (default: ${DEFAULT-VALUE}).")
  private int minQuotes = 50;

  @Option(
      names = "--min-trades",
      paramLabel = "N",
      description = "Leave out an option with fewer (default: ${DEFAULT-VALUE}).")
  private int minTrades = 10;

  @Option(
      names = "--max-options",
      paramLabel = "N",
      description = "Keep this many of an underlying's most traded (default: ${DEFAULT-VALUE}).")
  private int maxOptions = 50;

  @Option(
      names = "--delta-limit",
      paramLabel = "N",
      description =
          "The maker's limit, in lots of delta 1 (default: the least of 5, 15 and 45 that works).")
  private @Nullable Integer deltaLimit;

  @Option(
      names = "--per",
      paramLabel = "second|contract",
      description = "The kind of rebate (default: whichever buys a tick more cheaply).")
  private ExistingSchedule.@Nullable Per per;

  @Option(
      names = {"--interest-rate", "--rate"},
      paramLabel = "SHARE",
      description =
          "A year's, less any dividend yield, such as 0.05. For deltas where the data has the"
              + " underlying's price, but no call and put of one strike.")
  private @Nullable Double interestRate;

  @Mixin private MarketDataOptions data = new MarketDataOptions();

  @Override
  protected void run() throws IOException {
    checkFlags();
    Map<String, Series> listed = listing == null ? Map.of() : ListingFile.read(listing);
    Map<String, List<String>> leftOut = new TreeMap<>();
    MarketSurvey survey = data.survey(dataFiles, listed);
    List<BookDraft> drafts =
        BookDraft.of(
            survey,
            new BookDraft.Choice(underlyings, minQuotes, minTrades, maxOptions, interestRate),
            (symbol, why) -> leftOut.computeIfAbsent(why, unused -> new ArrayList<>()).add(symbol));
    List<String> reasons = new ArrayList<>();
    leftOut.forEach(
        (why, symbols) -> {
          String named = String.join(", ", symbols.stream().limit(NAMED_PER_REASON).toList());
          reasons.add(
              TextTable.plain("%s left out, such as %s: %s".formatted(symbols.size(), named, why)));
        });
    if (drafts.isEmpty()) {
      throw new InvalidInputException(
          "the data has no option to make a book of"
              + reasons.stream().map(reason -> "\n  " + reason).collect(Collectors.joining()));
    }

    // Nothing is written until every book is solved, so that a refusal can be mended and run again.
    Map<String, Solved> books = new LinkedHashMap<>();
    for (BookDraft draft : drafts) {
      books.put(fileName(draft.underlying(), books.keySet()), solve(draft));
    }
    Files.createDirectories(directory);
    books.forEach(this::write);
    String config = FirstConfig.text(drafts, survey, spec.commandLine().getParseResult());
    OutputFiles.write(directory.resolve(CONFIG_FILE), config);
    OutputFiles.write(directory.resolve(TRIAL_FILE), trialMaker(drafts, survey.firstNanos()));
    StringBuilder lines = new StringBuilder();
    leftOut.forEach(
        (why, symbols) ->
            symbols.forEach(symbol -> lines.append(TextTable.plain(symbol) + "\t" + why + "\n")));
    OutputFiles.write(directory.resolve("left-out.txt"), lines.toString());
    report(drafts, reasons, books, config);
  }

  private void checkFlags() throws IOException {
    if (minQuotes < 1 || minTrades < 0 || maxOptions < 1 || maxOptions > MOST_OPTIONS) {
      throw new InvalidInputException(
          "--min-quotes must be 1 or more, --min-trades 0 or more, and --max-options from 1 to "
              + MOST_OPTIONS);
    }
    if (interestRate != null && !(Math.abs(interestRate) < 1)) {
      throw new InvalidInputException(
          "--interest-rate must be a share between -1 and 1, such as 0.05 for 5%, but is "
              + interestRate);
    }
    if (deltaLimit != null) {
      Rules.between("--delta-limit", deltaLimit, 1, MOST_DELTA_LIMIT);
    }
    if (Files.exists(directory)
        && !(Files.isDirectory(directory) && PathUtils.isEmptyDirectory(directory))) {
      throw new InvalidInputException(
          "--out must be a new or empty directory, but is " + directory);
    }
    for (Path file : dataFiles) {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        throw new InvalidInputException(
            "the data is read more than once, so it must be in files, but " + file + " is not one");
      }
    }
  }

  private Solved solve(BookDraft draft) {
    Book book = FirstDesign.book(draft);
    FileCounts seen = data.count(book, dataFiles);
    Estimate estimate =
        seen.estimate(book, Estimator.STOPPED_CLOCK, Estimator.DEFAULT_MIN_DIRECT_FILLS);
    CalibrationReport report = new CalibrationReport(seen, estimate);
    Stream.concat(draft.warnings().stream(), report.warnings().stream())
        .forEach(warning -> warn(TextTable.plain(book.name() + ": " + warning)));
    err().println(TextTable.plain("Solving " + book.name() + "."));
    FirstDesign first =
        FirstDesign.of(
            draft,
            seen,
            per == null
                ? List.of(ExistingSchedule.Per.SECOND, ExistingSchedule.Per.CONTRACT)
                : List.of(per),
            deltaLimit == null ? FirstDesign.DELTA_LIMITS : List.of(deltaLimit),
            Runtime.getRuntime().availableProcessors());
    Stream.concat(
            first.chosen().summary().warnings().stream(), Cautions.of(first.chosen()).stream())
        .forEach(warning -> warn(TextTable.plain(book.name() + ": " + warning)));
    return new Solved(
        first.chosen(),
        String.join("\n", FirstFigures.lines(first, deltaLimit != null)),
        report.warningLines(),
        seen.days());
  }

  private void write(String name, Solved book) {
    ModelFile.write(
        book.design.model(),
        directory.resolve(name + ".yaml"),
        book.figures + book.warnings,
        book.days);
    TableWriter.write(book.design, directory.resolve(name + "-tables"));
  }

  /** Only makers are advised, and market data has none. This one is flat in every book. */
  private static String trialMaker(List<BookDraft> drafts, long fromNanos) {
    return drafts.stream()
        .map(draft -> new Event.Position(fromNanos, "TRIAL", draft.deltas().firstKey(), 0))
        .map(position -> new String(EventJson.write(position), UTF_8) + "\n")
        .collect(Collectors.joining());
  }

  private static String fileName(String underlying, Set<String> taken) {
    String name = underlying.replaceAll("[^A-Za-z0-9_]", "_").toUpperCase(Locale.ROOT);
    while (taken.contains(name) || name.equals("SERVICE")) {
      name += "_";
    }
    return name;
  }

  private void report(
      List<BookDraft> drafts, List<String> reasons, Map<String, Solved> books, String config) {
    PrintWriter out = out();
    TextTable table = new TextTable("BOOK", "OPTIONS", "TICKS", "SPREAD LEVELS");
    for (BookDraft draft : drafts) {
      String ticks =
          draft.ladder().bands().stream()
              .map(band -> Prices.fromNanos(band.tickNanos()).toPlainString())
              .collect(Collectors.joining(", "));
      table.add(draft.underlying(), draft.deltas().size(), ticks, draft.spreadLevels());
    }
    table.print(out);
    reasons.forEach(out::println);
    books.values().forEach(book -> out.printf("%n%s%n", book.figures));
    out.printf("%nIn %s:%n", CONFIG_FILE);
    config
        .lines()
        .filter(line -> line.indexOf('#') > 0)
        .forEach(line -> out.println("  " + line.strip()));
    NextCommands.print(
        out,
        books.keySet().stream().map(name -> directory.resolve(name + "-tables")).toList(),
        directory.resolve(CONFIG_FILE),
        Stream.concat(Stream.of(directory.resolve(TRIAL_FILE)), dataFiles.stream()).toList(),
        spec.commandLine().getParseResult());
  }
}
