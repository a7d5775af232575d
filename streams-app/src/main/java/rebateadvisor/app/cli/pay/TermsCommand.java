package rebateadvisor.app.cli.pay;

import java.io.PrintWriter;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;
import rebateadvisor.app.cli.options.ClusterOptions;
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.cases.AuditTrail;
import rebateadvisor.app.ledger.statement.TermsInForce;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.precompute.events.Timestamps;

@Command(
    name = "terms",
    description =
        "Shows the log of all that pay depends on, and corrects the settings of a past period.",
    footer = {"%nExample:", "  rebate-advisor terms list --bootstrap 127.0.0.1:9092"})
public final class TermsCommand {
  @Spec private CommandSpec spec;

  @Command(
      name = "list",
      description = "Prints each change of settings, exclusion and stored schedule, oldest first.",
      footer = {"%nExample:", "  rebate-advisor terms list --bootstrap 127.0.0.1:9092"})
  void list(@Mixin ClusterOptions options) {
    try (KafkaTopicStore topics = options.topics()) {
      topics.require(Topics.TERMS);
      TextTable.print(
          spec.commandLine().getOut(),
          List.of("WRITTEN", "BY", "ENTRY", "BOOK", "FROM", "TO", "DETAIL"),
          LedgerTopics.readTerms(topics, Instant.EPOCH).entries(TermsEntry.class).stream()
              .map(TermsCommand::row)
              .toList());
    }
  }

  @Command(
      name = "trail",
      description = "Prints who changed money or a model, when and why, oldest first.",
      footer = {"%nExample:", "  rebate-advisor terms trail --bootstrap 127.0.0.1:9092"})
  void trail(@Mixin ClusterOptions options) {
    try (KafkaTopicStore topics = options.topics()) {
      topics.require(Topics.TERMS);
      TextTable.print(
          spec.commandLine().getOut(),
          List.of("TIME", "WHO", "ACTION", "ABOUT", "TEXT"),
          AuditTrail.read(topics).stream()
              .map(
                  deed -> List.of(deed.ts(), deed.user(), deed.action(), deed.about(), deed.text()))
              .toList());
    }
  }

  private static List<String> row(TermsEntry entry) {
    String written = Instant.parse(entry.ts()).truncatedTo(ChronoUnit.SECONDS).toString();
    Stream<String> cells = cells(entry).stream().map(cell -> Objects.toString(cell, "-"));
    return Stream.concat(Stream.of(written, entry.by()), cells).toList();
  }

  private static List<@Nullable String> cells(TermsEntry entry) {
    if (entry instanceof TermsEntry.SettingsPeriod period) {
      return Arrays.asList(
          "settings",
          period.book(),
          Timestamps.format(period.fromNanos()),
          period.toNanos() == null ? null : Timestamps.format(period.toNanos()),
          period.settings() + (period.reason() == null ? "" : " " + period.reason()));
    }
    if (entry instanceof TermsEntry.Exclusion exclusion) {
      Accrual.Origin selected = exclusion.selected();
      return Arrays.asList(
          selected.action().label(),
          exclusion.book(),
          selected.from(),
          selected.to(),
          Stream.of(selected.maker(), selected.symbol(), exclusion.reason())
              .filter(Objects::nonNull)
              .collect(Collectors.joining(" ")));
    }
    if (entry instanceof TermsEntry.StoredSchedule schedule) {
      return Arrays.asList(
          "schedule",
          schedule.book(),
          schedule.fromNanos() == 0 ? null : Timestamps.format(schedule.fromNanos()),
          null,
          "model " + schedule.model());
    }
    if (entry instanceof TermsEntry.Adjustment money) {
      return Arrays.asList(
          "adjust",
          null,
          money.month(),
          null,
          String.join(" ", money.firm(), money.amount().toPlainString(), money.reason()));
    }
    if (entry instanceof TermsEntry.Restoration step) {
      return Arrays.asList("restore", null, null, null, step.finished() ? "finished" : "begun");
    }
    if (entry instanceof TermsEntry.Command command) {
      return Arrays.asList(command.action(), null, null, null, command.text());
    }
    return Arrays.asList(
        "publication", null, null, null, ((TermsEntry.Publication) entry).settings());
  }

  @Command(
      name = "publish",
      description =
          "Makes the settings in --config hold for a past period. Its settled days become stale.",
      footer = {
        "%nExample:",
        "  rebate-advisor terms publish --bootstrap 127.0.0.1:9092 \\",
        "    --config service.yaml --from 2023-10-01T00:00 \\",
        "    --to 2023-11-01T00:00 --reason 'The cap was mistyped'"
      })
  void publish(@Mixin CorrectionOptions correction, @Mixin ClusterOptions options) {
    options.requireApproval(
        LedgerSettings.Guarded.ADJUSTMENTS,
        "Make the settings %s hold %s: %s"
            .formatted(options.config().paySettings(), correction.span(), correction.reason()));
    try (KafkaTopicStore topics = options.topics();
        TopicStore.Transaction transaction = topics.begin()) {
      TermsInForce terms = correction.terms(topics, options.config());
      StatementPeriod period = correction.period(terms.days(null));
      List<String> keys = options.config().payKeysUnlike(terms.settingsBefore(period.toNanos()));
      TermsEntry entry =
          terms.correction(period, ClusterOptions.user(), correction.reason(), Instant.now());
      transaction.send(LedgerTopics.record(entry));
      transaction.commit();
      PrintWriter out = spec.commandLine().getOut();
      out.printf(
          "Logged the settings from %s to %s, whose days are stale.%n", period.from(), period.to());
      out.println(TextTable.plain("The keys that change at its end: " + keys));
      out.println("An open month goes by the firms, obligation and cap of its last minute.");
    }
  }
}
