package rebateadvisor.app.cli.admin;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import rebateadvisor.app.cli.options.ClusterOptions;
import rebateadvisor.app.cli.options.ModelInput;
import rebateadvisor.app.cli.options.TimeFlags;
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.config.Mode;
import rebateadvisor.app.models.BookHistory;
import rebateadvisor.app.models.ChangeSource;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.app.models.admin.ModelAdminClient;
import rebateadvisor.app.models.admin.ModelDiff;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Rules;

@Command(
    name = "models",
    description =
        "Shows and changes the models of a running cluster. A version id may be cut short.",
    footer = {"%nExample:", "  rebate-advisor models list --bootstrap 127.0.0.1:9092"})
public final class ModelsCommand {
  private static final String EXAMPLE = "%nExample:%n  rebate-advisor models ";
  private static final String WHERE = " --bootstrap 127.0.0.1:9092";

  @Spec private CommandSpec spec;

  /** The flags of a change: where it is made, and the words that go into the history with it. */
  private static final class Change {
    @Option(names = "--reason", paramLabel = "TEXT", description = "Why, for the history.")
    private @Nullable String text;

    @Mixin private ClusterOptions options;

    String reason(String deed) {
      return deed + " by " + ClusterOptions.user() + (text == null ? "" : ": " + text);
    }
  }

  /** When a change of model takes effect. */
  private static final class When {
    @Option(
        names = "--effective-from",
        paramLabel = "TIME",
        description =
            "A later event time from which it holds. Default: at once, or after"
                + " models.notice_days.")
    private @Nullable String from;

    @Mixin private Emergency emergency = new Emergency();

    ModelCommand.@Nullable Start start(Change change) {
      return emergency.start(
          from == null
              ? null
              : TimeFlags.nanos("--effective-from", from, change.options.config().ledger().zone()),
          change);
    }
  }

  /** Whether a change passes over the notice period. */
  private static final class Emergency {
    @Option(
        names = "--without-notice",
        description = "Pass over models.notice_days, in an emergency. It needs a --reason.")
    private boolean withoutNotice;

    ModelCommand.@Nullable Start start(@Nullable Long fromNanos, Change change) {
      Rules.require(
          !withoutNotice || change.text != null,
          "--reason",
          "be given with --without-notice",
          "missing");
      return fromNanos == null && !withoutNotice
          ? null
          : new ModelCommand.Start(fromNanos, withoutNotice);
    }
  }

  @Command(
      name = "cancel",
      description = "Withdraws the model that was published for a later time.",
      footer = EXAMPLE + "cancel SPXW-231024" + WHERE)
  void cancel(@Parameters(paramLabel = "BOOK") String book, @Mixin Change change) {
    String reason = change.reason("Cancelled");
    send(change, client -> ModelCommand.cancel(client.book(book).live().book(), reason));
  }

  @Command(
      name = "list",
      description = "Lists the books, or one book's history.",
      footer = EXAMPLE + "list SPXW-231024" + WHERE)
  void list(
      @Parameters(arity = "0..1", paramLabel = "BOOK") @Nullable String book,
      @Mixin ClusterOptions options) {
    try (ModelAdminClient client = new ModelAdminClient(options.cluster())) {
      if (book == null) {
        TextTable table =
            new TextTable("BOOK", "MODEL", "MODE", "LIVE SINCE", "PROPOSED", "SCHEDULED");
        for (BookHistory history : client.books().values()) {
          ModelEntry live = history.live();
          String mode = history.retired() ? "retired" : history.mode().label();
          String proposed = history.proposal() == null ? "-" : history.proposal().model();
          table.add(
              live.book(),
              live.model(),
              mode,
              live.ts(),
              proposed,
              history.scheduled() == null
                  ? "-"
                  : history.scheduled().model() + " from " + history.scheduled().effectiveFrom());
        }
        table.print(out());
      } else {
        TextTable table =
            new TextTable("WRITTEN", "ACTION", "MODEL", "MODE", "EFFECTIVE FROM", "REASON");
        for (ModelEntry entry : client.history(book)) {
          String from = Objects.requireNonNullElse(entry.effectiveFrom(), "-");
          String action = entry.action().label();
          table.add(entry.ts(), action, entry.model(), entry.mode().label(), from, entry.reason());
        }
        table.print(out());
      }
    }
  }

  @Command(
      name = "show",
      description = "Prints a model as a model file; by default the live one.",
      footer = EXAMPLE + "show SPXW-231024" + WHERE + " > live.yaml")
  void show(
      @Parameters(paramLabel = "BOOK") String book,
      @Parameters(arity = "0..1", paramLabel = "VERSION") @Nullable String version,
      @Mixin ClusterOptions options) {
    try (ModelAdminClient client = new ModelAdminClient(options.cluster())) {
      ModelEntry entry = version == null ? client.book(book).live() : client.find(book, version);
      out()
          .println(
              "# Model " + entry.model() + ", " + entry.action().label() + " at " + entry.ts());
      out().println("# Reason: " + TextTable.plain(entry.reason()));
      if (entry.evidence() != null) {
        out().println("# Evidence: " + TextTable.plain(entry.evidence().toString()));
      }
      out().print(ModelFile.toYaml(entry.parseDefinition()));
    }
  }

  @Command(
      name = "diff",
      description =
          "Compares two models. With one version, it and the live model; with none, the live model"
              + " and the proposal or else the one before.",
      footer = EXAMPLE + "diff SPXW-231024" + WHERE)
  void diff(
      @Parameters(paramLabel = "BOOK") String book,
      @Parameters(arity = "0..1", paramLabel = "FROM") @Nullable String from,
      @Parameters(arity = "0..1", paramLabel = "TO") @Nullable String to,
      @Mixin ClusterOptions options) {
    try (ModelAdminClient client = new ModelAdminClient(options.cluster())) {
      BookHistory history = client.book(book);
      ModelEntry before = history.live();
      ModelEntry after = history.proposal();
      if (from != null || after == null) {
        before = from == null ? client.previous(book) : client.find(book, from);
        after = to == null ? history.live() : client.find(book, to);
      }
      TextTable.print(
          out(),
          List.of("WHAT", before.model(), after.model()),
          ModelDiff.rows(before.parseDefinition(), after.parseDefinition()));
    }
  }

  @Command(
      name = "approve",
      description =
          "Puts the proposed model live. Name its version to be sure that it is the one you looked"
              + " at.",
      footer = EXAMPLE + "approve SPXW-231024 3fa1" + WHERE)
  void approve(
      @Parameters(paramLabel = "BOOK") String book,
      @Parameters(arity = "0..1", paramLabel = "VERSION") @Nullable String version,
      @Mixin Change change,
      @Mixin When when) {
    send(
        change,
        client -> {
          ModelEntry proposal =
              version == null ? client.book(book).proposal() : client.find(book, version);
          if (proposal == null) {
            throw new InvalidInputException("book " + book + " has no model waiting for approval");
          }
          return ModelCommand.approve(book, proposal.model(), change.reason("Approved"))
              .starting(when.start(change));
        });
  }

  @Command(
      name = "rollback",
      description =
          "Puts an earlier model live; by default the one before. An automatic book turns to"
              + " propose, or drift would soon undo the rollback.",
      footer = EXAMPLE + "rollback SPXW-231024" + WHERE)
  void rollback(
      @Parameters(paramLabel = "BOOK") String book,
      @Parameters(arity = "0..1", paramLabel = "VERSION") @Nullable String version,
      @Mixin Change change,
      @Mixin When when) {
    send(
        change,
        client -> {
          ModelEntry earlier = version == null ? client.previous(book) : client.find(book, version);
          Mode mode = client.book(book).mode() == Mode.AUTOMATIC ? Mode.PROPOSE : null;
          return ModelCommand.serve(
                  earlier.parseDefinition(),
                  ChangeSource.ROLLBACK,
                  change.reason("Rolled back"),
                  mode)
              .starting(when.start(change));
        });
  }

  @Command(
      name = "publish",
      description =
          "Has the service solve and verify a model file, and put it live. Its book may be new.",
      footer = EXAMPLE + "publish model.yaml" + WHERE)
  void publish(
      @Parameters(paramLabel = "MODEL.yaml") Path file, @Mixin Change change, @Mixin When when) {
    Model model = ModelFile.read(file, ModelInput.notices(spec));
    String reason = change.reason("Published");
    ModelCommand.Start start = when.start(change);
    send(
        change,
        client -> ModelCommand.serve(model, ChangeSource.PUBLISH, reason, null).starting(start));
  }

  @Command(
      name = "retire",
      description = "Withdraws a book's advice and stops serving it. Its history is kept.",
      footer = EXAMPLE + "retire SPXW-231024" + WHERE)
  void retire(
      @Parameters(paramLabel = "BOOK") String book,
      @Mixin Change change,
      @Mixin Emergency emergency) {
    String reason = change.reason("Retired");
    ModelCommand.Start start = emergency.start(null, change);
    send(
        change,
        client -> ModelCommand.retire(client.book(book).live().book(), reason).starting(start));
  }

  @Command(
      name = "mode",
      description = "Sets what drift may do to a book.",
      footer = EXAMPLE + "mode SPXW-231024 pinned" + WHERE)
  void mode(
      @Parameters(paramLabel = "BOOK") String book,
      @Parameters(paramLabel = "automatic|propose|pinned") Mode mode,
      @Mixin Change change) {
    String reason = change.reason("Set to " + mode.label());
    send(change, client -> ModelCommand.setMode(client.book(book).live().book(), mode, reason));
  }

  private void send(Change change, Function<ModelAdminClient, ModelCommand> command) {
    try (ModelAdminClient client = new ModelAdminClient(change.options.cluster())) {
      ModelCommand asked = command.apply(client);
      ModelEntry answer =
          client.send(
              change
                  .options
                  .requireApproval(LedgerSettings.Guarded.MODELS, asked.inWords())
                  .map(asked::approved)
                  .orElse(asked));
      String outcome =
          switch (answer.action()) {
            case RETIRED -> "retired";
            case SCHEDULED ->
                "to change to model " + answer.model() + " at " + answer.effectiveFrom();
            case CANCELLED -> "not to change to model " + answer.model() + " after all";
            default -> "on model " + answer.model() + ", in mode " + answer.mode().label();
          };
      out().println("Book " + answer.book() + " is " + outcome + ".");
    }
  }

  private PrintWriter out() {
    return spec.commandLine().getOut();
  }
}
