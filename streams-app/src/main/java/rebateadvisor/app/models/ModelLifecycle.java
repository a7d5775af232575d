package rebateadvisor.app.models;

import static java.util.Objects.requireNonNull;
import static rebateadvisor.app.alert.AlertKind.APPROVAL_NEEDED;
import static rebateadvisor.app.alert.AlertKind.COMMAND_REFUSED;
import static rebateadvisor.app.alert.AlertKind.MODEL_PROMOTED;
import static rebateadvisor.app.alert.AlertKind.MODEL_REFUSED;
import static rebateadvisor.app.alert.AlertKind.SOLVE_FAILED;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.config.Mode;
import rebateadvisor.app.models.catalog.Join;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/**
 * Decides which model one book is on, and is the only writer of that book on {@code rebate.models}.
 * Operators' commands come from the book's engine and drift's candidates from {@link
 * Recalibration}, on the stream thread that runs the book. At most one change is pending, waiting
 * for its solve. An operator's change takes the place of any other, so an older solve never
 * replaces a newer.
 */
public final class ModelLifecycle {
  private static final StoredJson<State> STORED = StoredJson.of("governor", State.class);

  /** Stored as JSON, field by field. */
  private static final class State {
    @JsonProperty("tenures")
    List<ModelPeriod> periods = new ArrayList<>();

    @JsonProperty("command_line_version")
    @Nullable String commandLineVersion;

    @JsonProperty("chosen_mode")
    @Nullable Mode chosenMode;

    @JsonProperty("pending")
    @Nullable ModelChange pending;

    @JsonProperty("proposal")
    @Nullable ModelChange proposal;

    @JsonProperty("shelved")
    Set<String> storedVersions = new TreeSet<>();

    /** The wall clock when the pending change was asked for. */
    @JsonProperty("pending_millis")
    long pendingMillis;

    /** The model that an open batch of listings has replaced, and may start from again. */
    @JsonProperty("listing_base")
    @Nullable String listingBase;

    @JsonProperty("failed_listing")
    @Nullable String failedListing;
  }

  private final String book;
  private final Mode configuredMode;
  private final BookStore store;
  private final ModelStore models;
  private final Alerts alerts;
  private final InstantSource clock;
  private final Consumer<ModelEntry> log;
  private final State state;
  private final BookJoins joins;

  public ModelLifecycle(
      String book,
      Mode configuredMode,
      BookStore store,
      Alerts alerts,
      InstantSource clock,
      Consumer<ModelEntry> log,
      BookJoins joins) {
    this.joins = joins;
    this.book = book;
    this.configuredMode = configuredMode;
    this.store = store;
    this.alerts = alerts;
    this.clock = clock;
    this.log = log;
    models = new ModelStore(store);
    state = store.read(STORED).orElseGet(State::new);
  }

  public Mode mode() {
    return Objects.requireNonNullElse(state.chosenMode, configuredMode);
  }

  /** The newest model to go live; null before the first and once the book is retired. */
  public @Nullable String liveVersion() {
    return state.periods.isEmpty() ? null : state.periods.get(state.periods.size() - 1).version();
  }

  /** The period in force at the last time {@linkplain #passed passed}, and those after it. */
  public List<ModelPeriod> periods() {
    return Collections.unmodifiableList(state.periods);
  }

  public @Nullable ModelChange pending() {
    return state.pending;
  }

  /** A model that is pending, proposed or in a period. */
  public Model model(String version) {
    return models.get(version);
  }

  /** Forgets the periods that ended by this event time. */
  public void passed(long tsNanos) {
    while (state.periods.size() > 1 && state.periods.get(1).fromNanos() <= tsNanos) {
      state.periods.remove(0);
      save();
    }
  }

  /**
   * Carries out the command from {@code fromNanos} on, or refuses it with an alert whose subject is
   * its id.
   */
  public void handleCommand(ModelCommand command, long fromNanos) {
    try {
      if (command.expiresMillis() < clock.millis()) {
        throw new InvalidInputException("it expired before the service read it");
      }
      if (command.action() != ModelCommand.Action.SERVE && liveVersion() == null) {
        throw new InvalidInputException("book " + book + " is not in service");
      }
      switch (command.action()) {
        case SERVE -> serve(command);
        case APPROVE -> approve(command);
        case RETIRE -> retire(command, fromNanos);
        case MODE -> setMode(command, fromNanos);
      }
    } catch (InvalidInputException e) {
      alerts.announce(COMMAND_REFUSED, command.id(), String.valueOf(e.getMessage()));
    }
    save();
  }

  /** Makes a re-estimated model pending. */
  public void consider(Model candidate, String reason, JsonNode evidence) {
    try {
      begin(
          new ModelChange(ChangeSource.DRIFT, storeModel(candidate), reason, null, evidence, null));
    } catch (InvalidInputException e) {
      alerts.raise(SOLVE_FAILED, "", "The re-estimated model cannot be used: " + e.getMessage());
    }
    save();
  }

  /** Makes pending the model of a batch of listings. */
  void list(Model model, String reason, long fromNanos) {
    state.failedListing = null;
    begin(
        new ModelChange(
            ChangeSource.LISTING, storeModel(model), reason, null, null, null, fromNanos));
    save();
  }

  /** The version that the open batch of listings changes. */
  String listingBase() {
    return Objects.requireNonNullElse(state.listingBase, requireNonNull(liveVersion()));
  }

  /** Whether this model of a batch has gone live or failed, and was not merely displaced. */
  boolean concluded(String version) {
    return version.equals(liveVersion()) || version.equals(state.failedListing);
  }

  void closeBatch() {
    state.listingBase = null;
    state.failedListing = null;
    save();
  }

  /** Has every instance route these series to the book, or no longer. */
  void announce(@Nullable Join joined, @Nullable List<String> dropped, String reason) {
    log.accept(
        new ModelEntry(
            now(),
            book,
            ModelEntry.Action.LISTED,
            requireNonNull(liveVersion()),
            reason,
            null,
            mode(),
            ChangeSource.LISTING,
            null,
            null,
            null,
            joined,
            dropped));
  }

  /** Ends the pending change as its evaluation says, and tells whether its model went live. */
  public boolean conclude(ModelEvaluator.Result result, long fromNanos) {
    ModelChange change = requireNonNull(state.pending);
    state.pending = null;
    boolean drift = change.source() == ChangeSource.DRIFT;
    ModelEvaluator.Decision outcome = result.outcome();
    if (drift && outcome == ModelEvaluator.Decision.PASSED && mode() != Mode.AUTOMATIC) {
      outcome = ModelEvaluator.Decision.NEEDS_APPROVAL;
    }
    if (outcome != ModelEvaluator.Decision.FAILED) {
      alerts.clear(SOLVE_FAILED, "");
    }
    ModelChange judged = drift ? change.judged(result) : change;
    switch (outcome) {
      case PASSED -> goLive(judged, fromNanos);
      case NEEDS_APPROVAL -> propose(judged);
      case REFUSED ->
          alerts.announce(
              MODEL_REFUSED,
              "",
              "Model %s stays in service. %s".formatted(liveVersion(), judged.reason()));
      case FAILED -> fail(change, result.reason());
    }
    save();
    return outcome == ModelEvaluator.Decision.PASSED;
  }

  private void serve(ModelCommand command) {
    Model model = ModelFile.parse(String.valueOf(command.definition()), "the model");
    if (!model.book().name().equals(book)) {
      throw new InvalidInputException(
          "the model must be of book " + book + ", but is of " + model.book().name());
    }
    ChangeSource source = Objects.requireNonNullElse(command.source(), ChangeSource.PUBLISH);
    // Every instance that starts with new tables says so.
    if (source != ChangeSource.COMMAND_LINE
        || !ModelVersion.of(model).equals(state.commandLineVersion)) {
      begin(
          new ModelChange(
              source, storeModel(model), command.reason(), command.id(), null, command.mode()));
    }
  }

  private void approve(ModelCommand command) {
    ModelChange proposal = state.proposal;
    if (proposal == null || !proposal.version().equals(command.model())) {
      throw new InvalidInputException(
          "model %s is not what book %s now proposes".formatted(command.model(), book));
    }
    begin(
        new ModelChange(
            ChangeSource.APPROVAL,
            proposal.version(),
            command.reason() + ". " + proposal.reason(),
            command.id(),
            proposal.evidence(),
            null));
  }

  private void retire(ModelCommand command, long fromNanos) {
    String version = requireNonNull(liveVersion());
    begin(null);
    state.proposal = null;
    state.listingBase = null;
    state.chosenMode = null;
    alerts.clearAll();
    note(ModelEntry.Action.RETIRED, version, command, startPeriod(null, fromNanos));
  }

  private void setMode(ModelCommand command, long fromNanos) {
    state.chosenMode = command.mode();
    note(ModelEntry.Action.MODE, requireNonNull(liveVersion()), command, fromNanos);
  }

  private void begin(@Nullable ModelChange change) {
    if (state.pending != null
        && state.pending.request() != null
        && state.pending.source() != ChangeSource.COMMAND_LINE) {
      alerts.announce(COMMAND_REFUSED, state.pending.request(), "a later command took its place");
    }
    state.pending = change;
    state.pendingMillis = clock.millis();
  }

  private void goLive(ModelChange change, long fromNanos) {
    boolean first = state.periods.isEmpty();
    String before = liveVersion();
    Book next = model(change.version()).book();
    Join joined =
        joins.serve(
            before == null ? null : model(before).book(),
            next,
            change.source(),
            state.pendingMillis);
    state.listingBase = change.source() == ChangeSource.LISTING ? listingBase() : null;
    long effectiveNanos =
        startPeriod(
            change.version(),
            first
                ? joins.firstNanos(next)
                : Objects.requireNonNullElse(change.fromNanos(), fromNanos));
    if (change.source() == ChangeSource.COMMAND_LINE) {
      state.commandLineVersion = change.version();
    }
    if (change.thenMode() != null) {
      state.chosenMode = change.thenMode();
    }
    state.proposal = null;
    alerts.clear(APPROVAL_NEEDED, "");
    alerts.clear(MODEL_REFUSED, "");
    write(ModelEntry.Action.LIVE, change, Timestamps.format(effectiveNanos), joined);
    if (!first) {
      alerts.announce(
          MODEL_PROMOTED, "", "Model %s is live. %s".formatted(change.version(), change.reason()));
    }
  }

  private void propose(ModelChange change) {
    state.proposal = change;
    write(ModelEntry.Action.PROPOSED, change, null, null);
    alerts.clear(APPROVAL_NEEDED, "");
    alerts.raise(
        APPROVAL_NEEDED,
        "",
        "Model %s waits for approval. %s".formatted(change.version(), change.reason()));
  }

  private void fail(ModelChange change, String cause) {
    String message =
        "Model %s cannot be served, and the book stays as it was: %s"
            .formatted(change.version(), cause);
    if (change.request() != null && change.source() != ChangeSource.COMMAND_LINE) {
      alerts.announce(COMMAND_REFUSED, change.request(), message);
    } else {
      state.failedListing = change.source() == ChangeSource.LISTING ? change.version() : null;
      alerts.raise(SOLVE_FAILED, "", message);
    }
  }

  private long startPeriod(@Nullable String version, long fromNanos) {
    long startNanos =
        state.periods.isEmpty()
            ? fromNanos
            : Math.max(fromNanos, state.periods.get(state.periods.size() - 1).fromNanos());
    if (version != null) {
      // A model that never had any time in force needs no tables.
      state.periods.removeIf(
          period -> period.version() != null && period.fromNanos() == startNanos);
    }
    state.periods.add(new ModelPeriod(version, startNanos));
    return startNanos;
  }

  private void write(
      ModelEntry.Action action,
      ModelChange change,
      @Nullable String effectiveFrom,
      @Nullable Join joined) {
    log.accept(
        new ModelEntry(
            now(),
            book,
            action,
            change.version(),
            change.reason(),
            effectiveFrom,
            mode(),
            change.source(),
            change.request(),
            change.evidence(),
            models.definition(change.version()),
            joined,
            null));
  }

  private void note(
      ModelEntry.Action action, String version, ModelCommand command, long fromNanos) {
    log.accept(
        new ModelEntry(
            now(),
            book,
            action,
            version,
            command.reason(),
            Timestamps.format(fromNanos),
            mode(),
            null,
            command.id(),
            null,
            null));
  }

  private String now() {
    return Instant.ofEpochMilli(clock.millis()).toString();
  }

  private String storeModel(Model model) {
    String version = models.add(model);
    state.storedVersions.add(version);
    return version;
  }

  private void save() {
    Set<String> unused = new HashSet<>(state.storedVersions);
    state.periods.forEach(period -> unused.remove(period.version()));
    Stream.of(state.pending, state.proposal)
        .filter(Objects::nonNull)
        .forEach(change -> unused.remove(change.version()));
    unused.remove(state.listingBase);
    unused.forEach(models::remove);
    state.storedVersions.removeAll(unused);
    store.write(STORED, state);
  }
}
