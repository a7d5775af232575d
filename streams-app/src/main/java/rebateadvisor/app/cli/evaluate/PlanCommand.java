package rebateadvisor.app.cli.evaluate;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rebateadvisor.app.cli.design.NextCommands;
import rebateadvisor.app.cli.options.ThreadsOption;
import rebateadvisor.app.cli.output.OutputFiles;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.app.cli.output.SolveProgress;
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.precompute.modelfile.CalibratedOn;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.plan.BookOutlook;
import rebateadvisor.precompute.plan.Outlook;
import rebateadvisor.precompute.plan.Plan;
import rebateadvisor.precompute.plan.Planner;
import rebateadvisor.precompute.plan.Sensitivity;
import rebateadvisor.precompute.report.BoardPaper;
import rebateadvisor.precompute.report.Filing;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.precompute.text.Words;
import rebateadvisor.precompute.validation.Cautions;
import rebateadvisor.solver.market.LotShare;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Numerics;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.Rules;

@Command(
    name = "plan",
    description =
        "Chooses which options and spreads to pay for within a month's budget, and writes the"
            + " models, a paper for the board and a filing.",
    sortOptions = false,
    footer = {"%nExample:", "  rebate-advisor plan spy.yaml --budget 50000 --hours 136 --out plan"})
public final class PlanCommand extends PrintingCommand {
  private static final int MAX_BOOKS = 1_000;
  private static final double MAX_BUDGET = 1e15;
  private static final int MONTH_HOURS = 31 * 24;

  @Parameters(
      arity = "1..*",
      paramLabel = "MODEL.yaml",
      description = "The model of each book, as init or calibrate writes it.")
  private List<Path> files;

  @Option(
      names = "--budget",
      required = true,
      paramLabel = "MONEY",
      description = "The most that rebates should cost in a month, over all the books.")
  private double budget;

  @Option(
      names = "--hours",
      required = true,
      paramLabel = "N",
      description = "The trading hours in a month.")
  private double hours;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "Where to write. An earlier plan there is replaced.")
  private Path directory;

  @Option(
      names = "--effective",
      paramLabel = "DATE",
      description =
          "The filing's effective date. Default: the first day after the config's notice period.")
  private @Nullable LocalDate effective;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "The service's config, whose obligations and limits the filing states.")
  private @Nullable Path configFile;

  @Option(
      names = "--no-sensitivity",
      description =
          "Leave out how the cost moves with each assumption, which takes 14 more designs of each"
              + " book.")
  private boolean noSensitivity;

  @Option(names = "--json", description = "Print the figures as one JSON object.")
  private boolean json;

  @Mixin private ThreadsOption threads;

  static double checkedHours(double hours) {
    Rules.require(
        hours > 0 && hours <= MONTH_HOURS,
        "--hours",
        "be the trading hours in a month, above 0 and at most " + MONTH_HOURS,
        hours);
    return hours;
  }

  @Override
  protected void run() throws IOException {
    checkFlags();
    ServiceConfig config =
        configFile == null
            ? ServiceConfig.parse("ledger: {share: time}")
            : ServiceConfig.read(configFile);
    if (configFile != null) {
      warnAll(ServiceConfig.warnings(configFile));
    }
    BigDecimal limit = config.ledger().pay().budgetPerMonth();
    Rules.require(
        limit == null || budget <= limit.doubleValue(),
        "--budget",
        "be at most the config's ledger.pay.budget_per_month",
        Decimals.format(budget));
    LocalDate from = effectiveDate(config);
    List<Model> models = files.stream().map(this::read).toList();
    List<CalibratedOn> data = files.stream().map(CalibratedOn::read).toList();
    Plan plan;
    Sensitivity sensitivity;
    try (SolveProgress progress = SolveProgress.of("Planning", err())) {
      plan = Planner.plan(models, budget, hours, Planner.USUAL_SEARCH_ROWS, threads.count());
      sensitivity = noSensitivity ? null : Sensitivity.of(plan.outlook(), threads.count());
    }
    PlanFiles written = new PlanFiles(directory, plan);
    Files.createDirectories(directory);
    for (String name : written.names().values()) {
      OutputFiles.requireWritable("--out", directory.resolve(name + ".yaml"), files);
    }
    Filing filing =
        new Filing(
            plan.outlook(),
            from,
            config.ledger().zone(),
            written.writeModels(data, threads.count()),
            FilingConditions.of(config, budget));
    OutputFiles.write(directory.resolve(PlanFiles.FILING_FILE), filing.html());
    OutputFiles.write(
        directory.resolve(PlanFiles.BOARD_FILE), BoardPaper.html(plan, data, sensitivity));
    OutputFiles.write(directory.resolve(PlanFiles.JSON_FILE), written.json(sensitivity) + "\n");
    caution(plan, config, from);
    if (json) {
      out().println(written.json(sensitivity));
    } else {
      print(plan, written);
    }
  }

  private void checkFlags() throws IOException {
    checkedHours(hours);
    Rules.require(
        budget > 0 && budget <= MAX_BUDGET, "--budget", "be above 0 and at most 1e15", budget);
    Rules.between("the number of models", files.size(), 1, MAX_BOOKS);
    Rules.require(
        !Files.exists(directory) || Files.isDirectory(directory),
        "--out",
        "be a directory",
        directory);
    for (Path file : files) {
      Path own = file.toAbsolutePath().getParent();
      Rules.require(
          own == null
              || !Files.exists(own)
              || !Files.exists(directory)
              || !Files.isSameFile(own, directory),
          "--out",
          "be another directory than the models', which it would overwrite",
          directory);
    }
  }

  private LocalDate effectiveDate(ServiceConfig config) {
    LocalDate earliest =
        LocalDate.now(config.ledger().zone()).plusDays(1 + config.models().notice().toDays());
    if (effective != null && effective.isBefore(earliest) && !config.models().notice().isZero()) {
      throw new InvalidInputException(
          "--effective must be %s or later, by models.notice_days, but is %s"
              .formatted(earliest, effective));
    }
    return Objects.requireNonNullElse(effective, earliest);
  }

  /** Only a payable schedule can leave a line unpaid, or be filed. */
  private Model read(Path file) {
    Model model = ModelFile.read(file, this::note);
    Book book = model.book();
    if (book.rebate().payable()) {
      return model;
    }
    warn(
        TextTable.plain(
            file
                + " is planned as if it had rebate.payable: true, with no other key under rebate"
                + " but existing"));
    RebateTerms usual = RebateTerms.payable(Collections.nCopies(book.spreadLevels(), 0.0));
    Numerics numerics = book.numerics().withTimeSteps(null);
    return model.withBook(
        book.withRebate(
                new RebateTerms(
                    usual.targetRates(),
                    usual.margin(),
                    usual.twoTick(),
                    null,
                    book.rebate().existing(),
                    usual.kind(),
                    true))
            .withNumerics(
                model.averaged() ? numerics.averaged(Numerics.USUAL_ALLOWANCE) : numerics));
  }

  private void caution(Plan plan, ServiceConfig config, LocalDate from) {
    ZoneId zone = config.ledger().zone();
    long fromNanos =
        TimeUnit.SECONDS.toNanos(config.ledger().days().startOf(from).getEpochSecond());
    for (BookOutlook book : plan.outlook().books()) {
      long expired =
          IntStream.range(0, book.planned().options())
              .filter(option -> book.book().expiryNanos(option, zone) <= fromNanos)
              .count();
      if (expired > 0) {
        warnAll(
            List.of(
                "%s: %s series expire before the effective date of %s, so the plan stands for others like them"
                    .formatted(book.book().name(), expired, from)));
      }
      if (book.planned().cost() > 0) {
        warnAll(
            Stream.of(
                    book.design().whyNotPayable().stream()
                        .map(why -> "not payable: " + why)
                        .toList(),
                    book.design().summary().warnings(),
                    Cautions.of(book.design()))
                .flatMap(List::stream)
                .map(warning -> book.book().name() + ": " + warning)
                .toList());
      }
      if (book.book().currency() == null && plan.outlook().currency() != null) {
        warnAll(
            List.of(
                book.book().name()
                    + " names no currency, and is taken to be in "
                    + plan.outlook().currency()));
      }
    }
    if (config.ledger().share() == LotShare.EACH) {
      warn(
          "the forecast is for one shared lot, but the config pays each maker in full; set"
              + " ledger.share");
    }
    if (config.ledger().pay().stipend() != null) {
      warn("the plan spends the budget on rebates alone; give it what is left after the stipends");
    }
    if (config.ledger().pay().budgetPerMonth() == null) {
      note(
          "the filing states the budget as a hard limit; to make it one, set"
              + " ledger.pay.budget_per_month: "
              + BigDecimal.valueOf(budget).stripTrailingZeros().toPlainString());
    }
  }

  private void print(Plan plan, PlanFiles written) {
    Outlook outlook = plan.outlook();
    TextTable table = new TextTable("BOOK", "COST A MONTH", "SPREAD", "TICKS SAVED");
    outlook
        .books()
        .forEach(
            book ->
                table.add(
                    book.book().name(),
                    FigureText.cents(hours * book.planned().cost()),
                    Words.number(book.planned().spreadTicks()),
                    Words.number(book.planned().ticksSaved())));
    table.print(out());
    out()
        .printf(
            "%nThe plan costs %s a month: %s in a quiet one, and up to %s in a busy one with"
                + " several firms.%nIt saves %s ticks. Paying for every line would cost %s.%nRead"
                + " %s and %s. Next:%n  %s%n",
            FigureText.cents(outlook.costPerMonth()),
            FigureText.cents(outlook.perMonth(book -> book.planned().quietCost())),
            FigureText.cents(outlook.perMonth(book -> book.planned().busyCost())),
            Words.number(outlook.ticksSaved()),
            FigureText.cents(plan.fullCost()),
            directory.resolve(PlanFiles.BOARD_FILE),
            directory.resolve(PlanFiles.FILING_FILE),
            NextCommands.serve(written.tables(), configFile));
  }
}
