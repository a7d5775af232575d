package rebateadvisor.app.models;

import static java.util.Objects.requireNonNull;
import static rebateadvisor.app.alert.AlertKind.COMMAND_REFUSED;
import static rebateadvisor.app.alert.AlertKind.SOLVE_FAILED;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.config.Mode;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/**
 * Stores which model one book is on at each event time, and the change that is on its way. {@link
 * OperatorCommands}, {@link Recalibration} and {@link Listings} begin changes, and {@link
 * ChangeOutcomes} ends them, on the stream thread that runs the book. At most one change is
 * pending, waiting for its solve. An operator's change takes the place of any other, so an older
 * solve never replaces a newer.
 */
public final class ModelLifecycle {
  private static final StoredJson<State> STORED = StoredJson.of("governor", State.class);

  /** Stored as JSON, field by field. */
  static final class State {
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

    /** Verified, and waiting for its {@link ModelChange#fromNanos}. */
    @JsonProperty("scheduled")
    @Nullable ModelChange scheduled;

    /** The event time at which that was published. */
    @JsonProperty("scheduled_nanos")
    long scheduledNanos;

    /** Whether its time lay ahead of the wall clock then, as it does not in a replay. */
    @JsonProperty("scheduled_by_clock")
    boolean scheduledByClock;

    @JsonProperty("shelved")
    Set<String> storedVersions = new TreeSet<>();

    /** The wall clock when the pending change was asked for. */
    @JsonProperty("pending_millis")
    long pendingMillis;

    /** The model that an open batch of listings has replaced, and may start from again. */
    @JsonProperty("listing_base")
    @Nullable String listingBase;

    /** The open batch's model, if it failed or waits for approval. */
    @JsonProperty("failed_listing")
    @Nullable String failedListing;
  }

  final String book;
  final State state;
  final BookStore store;
  final Alerts alerts;
  final InstantSource clock;
  final Duration notice;
  private final Mode configuredMode;
  private final ModelStore models;

  public ModelLifecycle(
      String book,
      Mode configuredMode,
      Duration notice,
      BookStore store,
      Alerts alerts,
      InstantSource clock) {
    this.book = book;
    this.configuredMode = configuredMode;
    this.notice = notice;
    this.store = store;
    this.alerts = alerts;
    this.clock = clock;
    models = new ModelStore(store);
    state = store.read(STORED).orElseGet(State::new);
  }

  /** Rates that need notice cannot change by themselves. */
  public Mode mode() {
    Mode mode = Objects.requireNonNullElse(state.chosenMode, configuredMode);
    return mode == Mode.AUTOMATIC && !notice.isZero() ? Mode.PROPOSE : mode;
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

  JsonNode definition(String version) {
    return models.definition(version);
  }

  /** Forgets the periods that ended by this event time. */
  public void passed(long tsNanos) {
    while (state.periods.size() > 1 && state.periods.get(1).fromNanos() <= tsNanos) {
      state.periods.remove(0);
      save();
    }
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

  /**
   * Whether this model of a batch has gone live, been proposed or failed, and was not merely
   * displaced.
   */
  boolean concluded(String version) {
    return version.equals(liveVersion()) || version.equals(state.failedListing);
  }

  void closeBatch() {
    state.listingBase = null;
    state.failedListing = null;
    save();
  }

  void begin(@Nullable ModelChange change) {
    if (state.pending != null
        && state.pending.request() != null
        && state.pending.source() != ChangeSource.COMMAND_LINE) {
      alerts.announce(COMMAND_REFUSED, state.pending.request(), "a later command took its place");
    }
    state.pending = change;
    state.pendingMillis = clock.millis();
  }

  long startPeriod(@Nullable String version, long fromNanos) {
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

  String storeModel(Model model) {
    String version = models.add(model);
    state.storedVersions.add(version);
    return version;
  }

  void save() {
    Set<String> unused = new HashSet<>(state.storedVersions);
    state.periods.forEach(period -> unused.remove(period.version()));
    Stream.of(state.pending, state.proposal, state.scheduled)
        .filter(Objects::nonNull)
        .forEach(change -> unused.remove(change.version()));
    unused.remove(state.listingBase);
    unused.forEach(models::remove);
    state.storedVersions.removeAll(unused);
    store.write(STORED, state);
  }
}
