package rebateadvisor.app.models;

import static java.util.Objects.requireNonNull;
import static rebateadvisor.app.alert.AlertKind.APPROVAL_NEEDED;
import static rebateadvisor.app.alert.AlertKind.COMMAND_REFUSED;
import static rebateadvisor.app.alert.AlertKind.MODEL_PROMOTED;
import static rebateadvisor.app.alert.AlertKind.MODEL_REFUSED;
import static rebateadvisor.app.alert.AlertKind.SOLVE_FAILED;

import java.util.Objects;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.config.Mode;
import rebateadvisor.app.models.catalog.Join;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.solver.model.Book;

/** Ends one book's pending change: its model goes live, is proposed, is refused or fails. */
public final class ChangeOutcomes {
  private final ModelLifecycle lifecycle;
  private final ModelLifecycle.State state;
  private final ModelJournal journal;
  private final BookJoins joins;
  private final Alerts alerts;

  public ChangeOutcomes(
      ModelLifecycle lifecycle, ModelJournal journal, BookJoins joins, Alerts alerts) {
    this.lifecycle = lifecycle;
    this.journal = journal;
    this.joins = joins;
    this.alerts = alerts;
    state = lifecycle.state;
  }

  /** Ends the pending change as its evaluation says, and tells whether its model went live. */
  boolean conclude(ModelEvaluator.Result result, long fromNanos) {
    ModelChange change = requireNonNull(state.pending);
    state.pending = null;
    boolean drift = change.source() == ChangeSource.DRIFT;
    ModelEvaluator.Decision outcome = result.outcome();
    if (drift && outcome == ModelEvaluator.Decision.PASSED && lifecycle.mode() != Mode.AUTOMATIC) {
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
              "Model %s stays in service. %s".formatted(lifecycle.liveVersion(), judged.reason()));
      case FAILED -> fail(change, result.reason());
    }
    lifecycle.save();
    return outcome == ModelEvaluator.Decision.PASSED;
  }

  private void goLive(ModelChange change, long fromNanos) {
    boolean first = state.periods.isEmpty();
    String before = lifecycle.liveVersion();
    Book next = lifecycle.model(change.version()).book();
    Join joined =
        joins.serve(
            before == null ? null : lifecycle.model(before).book(),
            next,
            change.source(),
            state.pendingMillis);
    state.listingBase = change.source() == ChangeSource.LISTING ? lifecycle.listingBase() : null;
    long effectiveNanos =
        lifecycle.startPeriod(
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
    journal.write(ModelEntry.Action.LIVE, change, Timestamps.format(effectiveNanos), joined);
    if (!first) {
      alerts.announce(
          MODEL_PROMOTED, "", "Model %s is live. %s".formatted(change.version(), change.reason()));
    }
  }

  private void propose(ModelChange change) {
    state.proposal = change;
    journal.write(ModelEntry.Action.PROPOSED, change, null, null);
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
}
