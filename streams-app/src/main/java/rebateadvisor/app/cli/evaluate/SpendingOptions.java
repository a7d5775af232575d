package rebateadvisor.app.cli.evaluate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rebateadvisor.app.cli.options.ConfigOption;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.AccrualSelection;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.ledger.statement.AccrualLog;
import rebateadvisor.precompute.review.Review;
import rebateadvisor.precompute.review.Spending;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Rules;
import rebateadvisor.solver.model.Symbols;

/** Where {@code review} finds what was paid, and what was planned. */
final class SpendingOptions {
  @Option(
      names = "--accruals",
      paramLabel = "FILE.jsonl",
      description =
          "The records of rebate.accruals, or what ledger --accruals wrote, to add what a tick"
              + " cost.")
  private @Nullable Path file;

  @Option(
      names = "--bootstrap",
      paramLabel = "HOST:PORT",
      description = "Read the accruals from this cluster instead.")
  private @Nullable String bootstrap;

  @Mixin private ConfigOption config = new ConfigOption();

  @Option(
      names = "--plan",
      paramLabel = "DIR",
      description = "What plan wrote, to compare the cost with its forecast.")
  private @Nullable Path plan;

  /** Refuses bad flags before the data is read, and gives the plan if there is one. */
  @Nullable PlannedSeries check() {
    Rules.require(
        file == null || bootstrap == null, "--accruals", "be left out with --bootstrap", "given");
    Rules.require(
        plan == null || file != null || bootstrap != null,
        "--plan",
        "come with --accruals or --bootstrap",
        "alone");
    Rules.require(
        file == null || Files.isReadable(file),
        "--accruals",
        "be a file that can be read",
        String.valueOf(file));
    return plan == null ? null : PlannedSeries.read(plan);
  }

  /** Null without accruals. */
  @Nullable Spending spending(Review review, @Nullable PlannedSeries planned) {
    if (file == null && bootstrap == null) {
      return null;
    }
    AccrualSelection after =
        new AccrualSelection(
            new StatementPeriod(
                Instant.EPOCH.plusNanos(review.startNanos()).truncatedTo(ChronoUnit.MINUTES),
                Instant.EPOCH
                    .plusNanos(review.endNanos())
                    .truncatedTo(ChronoUnit.MINUTES)
                    .plus(Accrual.LENGTH)),
            null,
            null,
            null);
    Tally sum = new Tally();
    Consumer<Accrual> add =
        accrual -> {
          if (after.includes(accrual) && review.covers(Symbols.canonical(accrual.symbol()))) {
            sum.add(accrual.tally());
          }
        };
    if (file != null) {
      read(file, add);
    } else {
      try (KafkaTopicStore topics =
          new KafkaTopicStore(new Cluster(requireNonNull(bootstrap), config.read().kafka()))) {
        new AccrualLog(topics, Set.of(), false).read(after, add);
      }
    }
    Rules.require(
        !sum.fields().isEmpty(),
        "the accruals",
        "have a record of a reviewed option after --from",
        "without one");
    return new Spending(
        review,
        sum.get(AccrualMeasure.REBATE).doubleValue(),
        sum.get(AccrualMeasure.WITHHELD).doubleValue(),
        planned == null ? null : planned.forecast(review));
  }

  private static void read(Path file, Consumer<Accrual> accruals) {
    long number = 0;
    try (BufferedReader lines = Files.newBufferedReader(file)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        number++;
        if (!line.isBlank()) {
          accruals.accept(Accrual.read(line.getBytes(UTF_8)));
        }
      }
    } catch (IOException | InvalidInputException e) {
      throw new InvalidInputException(
          "%s:%s: each line must be an accrual, but %s".formatted(file, number, e.getMessage()), e);
    }
  }
}
