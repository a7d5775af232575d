package rebateadvisor.app.cli.options;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import rebateadvisor.app.cli.output.ReadProgress;
import rebateadvisor.precompute.calibration.FileCounts;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.precompute.modelfile.CalibratedOn;
import rebateadvisor.precompute.survey.MarketSurvey;
import rebateadvisor.precompute.survey.Series;
import rebateadvisor.solver.calibration.MarketCounter;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Rules;

/** How recorded market data is read. */
public final class MarketDataOptions {
  private static final double MAX_SECONDS = 1e9;

  @Option(
      names = "--feed-includes-makers",
      description = "The quotes include the makers' own, so take out their maker_quote events.")
  private boolean feedIncludesMakers;

  @Option(
      names = "--max-gap-seconds",
      paramLabel = "N",
      description = "A longer silence counts for nothing (default: ${DEFAULT-VALUE}).")
  private double maxGapSeconds = (double) MarketCounter.DEFAULT_MAX_GAP.toSeconds();

  @Option(
      names = "--grace-seconds",
      paramLabel = "N",
      description = "How far out of time order a row may be (default: ${DEFAULT-VALUE}).")
  private double graceSeconds = 5;

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "Leave out the rows before this time.")
  private @Nullable String from;

  @Option(
      names = "--to",
      paramLabel = "TIME",
      description = "Leave out the rows from this time on.")
  private @Nullable String to;

  @Mixin private DataFormatOptions format = new DataFormatOptions();

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  public Duration maxGap() {
    return duration("--max-gap-seconds", maxGapSeconds);
  }

  /** Counts the files; twice, if the first pass finds time that the trades do not cover. */
  public FileCounts count(Book book, List<Path> dataFiles) {
    FileCounts first = pass(book, dataFiles, List.of(), event -> {});
    return first.uncovered().isEmpty() || !canReadAgain(dataFiles)
        ? first
        : pass(book, dataFiles, first.uncovered(), event -> {});
  }

  /**
   * As {@link #count}, and hands on each event that was counted, in time order. Warnings about the
   * files are printed.
   */
  public FileCounts read(Book book, List<Path> dataFiles, Consumer<Event> counted) {
    List<CalibratedOn.Span> uncovered =
        canReadAgain(dataFiles)
            ? pass(book, dataFiles, List.of(), event -> {}).uncovered()
            : List.of();
    FileCounts seen = pass(book, dataFiles, uncovered, counted);
    seen.warnings()
        .forEach(warning -> command.commandLine().getErr().println("warning: " + warning));
    return seen;
  }

  private static boolean canReadAgain(List<Path> dataFiles) {
    return dataFiles.stream().allMatch(Files::isRegularFile);
  }

  private FileCounts pass(
      Book book, List<Path> dataFiles, List<CalibratedOn.Span> skipped, Consumer<Event> counted) {
    Duration maxGap = maxGap();
    Duration grace = duration("--grace-seconds", graceSeconds);
    try (ReadProgress progress = ReadProgress.of(dataFiles, command.commandLine().getErr());
        EventFiles files = open(dataFiles, progress)) {
      return FileCounts.read(book, files, maxGap, grace, feedIncludesMakers, skipped, counted);
    }
  }

  public MarketSurvey survey(List<Path> dataFiles, Map<String, Series> listing) {
    try (ReadProgress progress = ReadProgress.of(dataFiles, command.commandLine().getErr());
        EventFiles files = open(dataFiles, progress)) {
      return MarketSurvey.of(files, listing);
    }
  }

  private EventFiles open(List<Path> dataFiles, ReadProgress progress) {
    long fromNanos = from == null ? Long.MIN_VALUE : format.nanos("--from", from);
    long toNanos = to == null ? Long.MAX_VALUE : format.nanos("--to", to);
    Rules.require(fromNanos < toNanos, "--to", "be after --from", String.valueOf(to));
    EventFiles files = format.open(dataFiles, progress);
    files.keepBetween(fromNanos, toNanos);
    return files;
  }

  private static Duration duration(String flag, double seconds) {
    Rules.require(seconds >= 0 && seconds <= MAX_SECONDS, flag, "be from 0 to 1e9", seconds);
    return Duration.ofNanos(Math.round(seconds * 1e9));
  }
}
