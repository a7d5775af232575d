package rebateadvisor.app.cli.pay;

import static java.util.Objects.requireNonNull;
import static rebateadvisor.app.ledger.accrual.AccrualMeasure.FILLS;
import static rebateadvisor.app.ledger.accrual.AccrualMeasure.REBATE;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rebateadvisor.app.cli.options.ClusterOptions;
import rebateadvisor.app.cli.options.DataFormatOptions;
import rebateadvisor.app.cli.options.TimeFlags;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.app.cli.output.ReadProgress;
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.app.kafka.DryRunTopics;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.settle.ClusterPast;
import rebateadvisor.app.ledger.settle.Corrections;
import rebateadvisor.app.ledger.settle.DailySettler;
import rebateadvisor.app.ledger.settle.Settler;
import rebateadvisor.app.ledger.statement.AccrualLog;
import rebateadvisor.app.ledger.statement.MakerTotal;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.solver.model.InvalidInputException;

@Command(
    name = "settle",
    description =
        "Runs a day again with its late events and busts, writes the differences as correcting"
            + " accruals, and archives what it used.",
    footer = {
      "%nExample:",
      "  rebate-advisor settle --day 2023-10-23 --bootstrap 127.0.0.1:9092 --dry-run"
    })
public final class SettleCommand extends PrintingCommand {
  /** The exit code of {@code --through} when it should be run again later. */
  private static final int NOT_YET = 4;

  @Option(names = "--day", paramLabel = "YYYY-MM-DD", description = "A day in the ledger's zone.")
  private @Nullable String day;

  @Option(
      names = "--through",
      paramLabel = "YYYY-MM-DD",
      description =
          "In place of --day: every day up to this one that is unsettled or stale. Exits 4 if one"
              + " cannot be settled yet.")
  private @Nullable String through;

  @Parameters(
      arity = "0..*",
      paramLabel = "DATA",
      description =
          "The day's corrected events, the market's and the makers', in place of the input topics.")
  private List<Path> data = new ArrayList<>();

  @Option(names = "--book", paramLabel = "NAME", description = "Only this book.")
  private @Nullable String book;

  @Option(
      names = "--from-topics",
      description = "Use the topics for a day that was settled from files.")
  private boolean fromTopics;

  @Option(names = "--dry-run", description = "Print the effect, and write nothing.")
  private boolean dryRun;

  @Mixin private ClusterOptions options;
  @Mixin private TrustOptions trust;
  @Mixin private DataFormatOptions format = new DataFormatOptions();

  @Override
  protected void run() throws IOException {
    if ((day == null) == (through == null)) {
      throw new InvalidInputException("give either --day or --through");
    }
    if (through != null) {
      catchUp(TimeFlags.day("--through", through));
    } else {
      settle(TimeFlags.day("--day", requireNonNull(day)));
    }
  }

  private void catchUp(LocalDate last) throws IOException {
    if (!data.isEmpty() || fromTopics || book != null) {
      throw new InvalidInputException(
          "data files, --from-topics and --book go with --day, and not with --through");
    }
    try (KafkaTopicStore cluster = options.topics();
        SolvedTables tables = new SolvedTables()) {
      TopicStore topics = dryRun ? new DryRunTopics(cluster) : cluster;
      DailySettler settler =
          new DailySettler(
              trust.log(topics),
              options.config(),
              tables::schedule,
              ClusterOptions.user(),
              InstantSource.system());
      LocalDate first = last.minusDays(DailySettler.LOOK_BACK_DAYS);
      Optional<String> early = settler.past(first).whyNotOver(last, Instant.now());
      try (TopicStore.Transaction transaction = topics.begin()) {
        settler.settle(first, last, any -> true, true, transaction);
      }
      warnAll(settler.warnings());
      printDone(settler.done(), dryRun, out());
      List<String> refusals =
          settler.left().stream()
              .filter(left -> left.hindrance() == DailySettler.Hindrance.REFUSED)
              .map(DailySettler.Left::inWords)
              .toList();
      if (!refusals.isEmpty()) {
        throw new InvalidInputException(String.join(". ", refusals));
      }
      List<String> waiting =
          Stream.concat(early.stream(), settler.left().stream().map(DailySettler.Left::inWords))
              .toList();
      waiting.forEach(cause -> err().println(TextTable.plain("not yet: " + cause)));
      if (!waiting.isEmpty()) {
        exitCode = NOT_YET;
      } else if (settler.done().isEmpty()) {
        out().printf("Nothing to do: every day through %s is settled.%n", last);
      }
    }
  }

  static void printDone(List<DailySettler.Done> days, boolean dryRun, PrintWriter out) {
    for (DailySettler.Done day : days) {
      String changes =
          day.changes().stream()
              .filter(sum -> sum.tally().get(REBATE).signum() != 0)
              .map(sum -> "%s in %s by %s".formatted(sum.maker(), sum.book(), change(sum, REBATE)))
              .collect(Collectors.joining(", "));
      out.println(
          TextTable.plain(
              "%s %s%s: %s."
                  .formatted(
                      dryRun ? "Would settle" : "Settled",
                      day.date(),
                      day.again() ? " again" : "",
                      changes.isEmpty()
                          ? "no rebate changes"
                          : "it changes the rebate of " + changes)));
    }
  }

  private void settle(LocalDate date) throws IOException {
    if (fromTopics && !data.isEmpty()) {
      throw new InvalidInputException("give data files or --from-topics, but not both");
    }

    try (KafkaTopicStore topics = options.topics();
        ReadProgress progress = ReadProgress.of(data, err());
        EventFiles files = data.isEmpty() ? null : format.open(data, progress);
        SolvedTables tables = new SolvedTables();
        Corrections corrections = new Corrections()) {
      AccrualLog log = trust.log(topics);
      try (TopicStore.Transaction transaction = dryRun ? null : topics.begin()) {
        Settler settler =
            new Settler(
                new ClusterPast(
                    topics, options.config(), book, Settler.pastNeededFrom(date), tables::schedule),
                log,
                new Settler.Run(ClusterOptions.user(), Instant.now(), dryRun),
                corrections);
        settler.settle(new Settler.Request(date, files, fromTopics));
        if (transaction != null) {
          if (!corrections.isEmpty()) {
            transaction.send(
                LedgerTopics.record(
                    Settler.deed(date, corrections, ClusterOptions.user(), Instant.now())));
          }
          corrections.commit(transaction);
        }
        warnAll(settler.warnings());
        printStale(settler.settledAgain(), dryRun ? "Would settle" : "Settled", out());
        print(
            corrections,
            settler.settledAgain().isEmpty() ? date.toString() : date + " and the stale days");
      }
    }
  }

  private static void printStale(Collection<LocalDate> days, String deed, PrintWriter out) {
    if (!days.isEmpty()) {
      out.printf(
          "%s these stale days again: %s.%n",
          deed, days.stream().map(String::valueOf).collect(Collectors.joining(", ")));
    }
  }

  private void print(Corrections corrections, String days) {
    PrintWriter out = out();
    if (corrections.accruals() == 0) {
      out.printf(
          "No correction is needed for %s.%s%n",
          days,
          dryRun ? "" : corrections.isEmpty() ? " Nothing written." : " Its events are archived.");
      return;
    }
    TextTable.print(
        out,
        List.of("BOOK", "MAKER", "CHANGE IN REBATE", "CHANGE IN FILLS"),
        corrections.sums().stream()
            .map(sum -> List.of(sum.book(), sum.maker(), change(sum, REBATE), change(sum, FILLS)))
            .toList());
    out.printf(
        "%s %s correcting records for %s.%n",
        dryRun ? "Dry run: would write" : "Wrote", corrections.accruals(), days);
  }

  private static String change(MakerTotal account, AccrualMeasure measure) {
    return account.tally().get(measure).stripTrailingZeros().toPlainString();
  }
}
