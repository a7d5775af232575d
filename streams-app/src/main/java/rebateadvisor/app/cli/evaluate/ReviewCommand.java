package rebateadvisor.app.cli.evaluate;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rebateadvisor.app.cli.options.DataFormatOptions;
import rebateadvisor.app.cli.output.OutputFiles;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.app.cli.output.ReadProgress;
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.precompute.marketdata.rows.EventRow;
import rebateadvisor.precompute.marketdata.rows.ReorderBuffer;
import rebateadvisor.precompute.marketdata.rows.RowTally;
import rebateadvisor.precompute.report.ReviewPage;
import rebateadvisor.precompute.review.MarketMeasure;
import rebateadvisor.precompute.review.MarketTally;
import rebateadvisor.precompute.review.MeasuredEffect;
import rebateadvisor.precompute.review.Review;
import rebateadvisor.precompute.review.Spending;
import rebateadvisor.solver.calibration.MarketCounter;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Rules;
import rebateadvisor.solver.model.Symbols;

@Command(
    name = "review",
    description =
        "Measures a market before and after a programme began, and says what the money bought.",
    sortOptions = false,
    footer = {
      "%nExample:",
      "  rebate-advisor review october.csv.gz november.csv.gz --from 2023-11-01T00:00Z \\",
      "    --control XYZ231215C00100000 --out review.html"
    })
public final class ReviewCommand extends PrintingCommand {
  private static final Duration GRACE = Duration.ofSeconds(5);
  private static final double MOST_LATE_SHARE = 0.05;

  @Parameters(
      arity = "1..*",
      paramLabel = "DATA",
      description = DataFormatOptions.FILES + " Its quotes must include the makers'.")
  private List<Path> data;

  @Option(
      names = "--from",
      required = true,
      paramLabel = "TIME",
      description = "When the programme began.")
  private String from;

  @Option(
      names = "--control",
      split = ",",
      paramLabel = "SYMBOL",
      description = "Options that it does not pay, to compare with.")
  private List<String> control = List.of();

  @Option(
      names = "--ignore",
      split = ",",
      paramLabel = "SYMBOL",
      description = "Symbols to leave out, such as the underlying.")
  private List<String> ignored = List.of();

  @Option(names = "--out", paramLabel = "FILE.html", description = "Write a page with charts.")
  private @Nullable Path page;

  @Option(names = "--json", description = "Print the figures as one JSON object.")
  private boolean json;

  @Option(
      names = "--max-gap-seconds",
      paramLabel = "N",
      description = "A longer silence counts for nothing (default: ${DEFAULT-VALUE}).")
  private double maxGapSeconds = (double) MarketCounter.DEFAULT_MAX_GAP.toSeconds();

  @Mixin private SpendingOptions spent;
  @Mixin private DataFormatOptions format = new DataFormatOptions();

  @Override
  protected void run() throws IOException {
    Rules.require(
        maxGapSeconds > 0 && maxGapSeconds <= 86_400,
        "--max-gap-seconds",
        "be above 0 and at most a day",
        maxGapSeconds);
    if (page != null) {
      OutputFiles.requireWritable("--out", page, data);
    }
    PlannedSeries planned = spent.check();
    Review review = Review.of(read(planned, Set.of()), unsteady -> read(planned, unsteady));
    ReviewPage words = new ReviewPage(review, spent.spending(review, planned));
    if (page != null) {
      OutputFiles.write(page, words.html());
    }
    warnAll(words.warnings());
    if (json) {
      out().println(json(words));
    } else {
      print(words);
    }
  }

  private static Set<String> canonical(List<String> symbols) {
    return symbols.stream().map(Symbols::canonical).collect(Collectors.toSet());
  }

  private MarketTally read(@Nullable PlannedSeries planned, Set<String> unsteady) {
    Set<String> controls = new HashSet<>(canonical(control));
    controls.removeAll(unsteady);
    MarketTally tally =
        new MarketTally(
            format.nanos("--from", from),
            controls,
            Duration.ofNanos(Math.round(1e9 * maxGapSeconds)),
            symbol -> planned == null ? 0 : 1 / planned.tick(symbol));
    RowTally rows = new RowTally();
    Set<String> skipped = canonical(ignored);
    long[] count = {0};
    ReorderBuffer buffer =
        new ReorderBuffer(GRACE, row -> tally.accept(row.requireEvent(), unsteady), rows);
    try (ReadProgress progress = ReadProgress.of(data, err());
        EventFiles files = format.open(data, progress)) {
      files.screen(
          row ->
              row.badSymbol() == null
                  ? row.requireEvent().showsMarket() && !skipped.contains(RowTally.symbolOf(row))
                  : !skipped.contains(row.badSymbol()),
          rows::add);
      for (EventRow row = files.next(); row != null; row = files.next()) {
        buffer.add(row);
        count[0]++;
      }
      warnAll(unsteady.isEmpty() ? files.warnings() : List.of());
    }
    buffer.finish();
    long late = rows.count(RowTally.Fate.LATE);
    if (late > MOST_LATE_SHARE * (double) count[0]) {
      throw new InvalidInputException(
          "%s: rows must be in time order, but %s of %s are late; add --sort if the file is grouped by symbol"
              .formatted(rows.first(RowTally.Fate.LATE).place(), late, count[0]));
    }
    Stream.of(RowTally.Fate.values())
        .filter(fate -> unsteady.isEmpty() && rows.count(fate) > 0)
        .forEach(
            fate ->
                note(
                    "rows left out as %s: %s"
                        .formatted(fate.label().replace('_', ' '), rows.count(fate))));
    return tally;
  }

  private void print(ReviewPage words) {
    out().printf("%s%n%s%n%n", words.conclusion(), words.scope());
    TextTable.print(out(), words.header(), words.rows());
    Spending spending = words.spending();
    if (spending != null) {
      List<List<String>> costs = ReviewPage.costRows(spending);
      out().println();
      TextTable.print(out(), costs.get(0), costs.subList(1, costs.size()));
      out().printf("%nWhat to change:%n");
      spending.advice().forEach(sentence -> out().println("  " + sentence));
    }
  }

  private static ObjectNode json(ReviewPage words) {
    Review review = words.review();
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("conclusion", words.conclusion())
            .put("options", review.options())
            .put("controls", review.controls())
            .put("errors_from", review.byDays() ? "days" : "blocks");
    for (MarketMeasure measure : MarketMeasure.REPORTED) {
      for (boolean after : new boolean[] {false, true}) {
        String period = after ? "after" : "before";
        json.withObjectProperty(period)
            .put("hours", review.hours(after))
            .put(measure.label(), FigureText.orNull(review.mean(after, measure)));
        if (review.controls() > 0) {
          json.withObjectProperty("control")
              .withObjectProperty(period)
              .put(measure.label(), FigureText.orNull(review.controlMean(after, measure)));
        }
      }
      MeasuredEffect effect = review.effect(measure);
      json.withObjectProperty("effect")
          .putObject(measure.label())
          .put("value", FigureText.orNull(effect.value()))
          .put("standard_error", FigureText.orNull(effect.standardError()))
          .put("low", FigureText.orNull(effect.low()))
          .put("high", FigureText.orNull(effect.high()))
          .put("clear", effect.isClear());
    }
    Spending spending = words.spending();
    if (spending != null) {
      ObjectNode cost =
          json.putObject("cost")
              .put("paid", spending.paid())
              .put("withheld", spending.withheld())
              .put("per_hour", spending.costPerHour())
              .put("ticks_saved", FigureText.orNull(spending.ticksSaved()))
              .put("per_tick", FigureText.orNull(spending.costPerTick()));
      Spending.Planned forecast = spending.forecast();
      if (forecast != null) {
        cost.putObject("forecast")
            .put("per_hour", forecast.costPerHour())
            .put("ticks_saved", forecast.ticksBought())
            .put("per_tick", FigureText.orNull(forecast.costPerTick()));
      }
      spending.advice().forEach(cost.putArray("what_to_change")::add);
    }
    words.warnings().forEach(json.putArray("warnings")::add);
    return json;
  }
}
