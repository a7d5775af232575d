package rebateadvisor.app.models;

import static java.util.Objects.requireNonNull;
import static rebateadvisor.app.alert.AlertKind.APPROVAL_NEEDED;
import static rebateadvisor.app.alert.AlertKind.COMMAND_REFUSED;
import static rebateadvisor.app.alert.AlertKind.MODEL_PROMOTED;
import static rebateadvisor.app.alert.AlertKind.MODEL_REFUSED;
import static rebateadvisor.app.alert.AlertKind.SOLVE_FAILED;

import java.util.Objects;
import java.util.concurrent.TimeUnit;
import rebateadvisor.app.config.Mode;
import rebateadvisor.app.models.catalog.Join;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.solver.model.Book;

/** Ends one book's pending change: its model goes live, is proposed, is refused or fails. */
public record ChangeOutcomes(ModelLifecycle lifecycle, ModelJournal journal, BookJoins joins) {

  /** Ends the pending change as its evaluation says, and tells whether its model went live. */
  boolean conclude(ModelEvaluator.Result result, long fromNanos) {
    ModelChange change = requireNonNull(lifecycle.state.pending);
    lifecycle.state.pending = null;
    boolean due = change.equals(lifecycle.state.scheduled);
    lifecycle.state.scheduled = due ? null : lifecycle.state.scheduled;
    if (!due
        && change.source() != ChangeSource.LISTING
        && change.fromNanos() != null
        && result.outcome() == ModelEvaluator.Decision.PASSED) {
      schedule(change.priced(result), fromNanos);
      return false;
    }
    if (due && result.outcome() != ModelEvaluator.Decision.PASSED) {
      journal.write(ModelEntry.Action.CANCELLED, change, null, null, null);
    }
    boolean drift = change.source() == ChangeSource.DRIFT;
    ModelEvaluator.Decision outcome = result.outcome();
    if (drift && outcome == ModelEvaluator.Decision.PASSED && lifecycle.mode() != Mode.AUTOMATIC) {
      outcome = ModelEvaluator.Decision.NEEDS_APPROVAL;
    }
    if (outcome != ModelEvaluator.Decision.FAILED) {
      lifecycle.alerts.clear(SOLVE_FAILED, "");
    }
    boolean proposed = outcome == ModelEvaluator.Decision.NEEDS_APPROVAL;
    if (change.source() == ChangeSource.LISTING && proposed) {
      lifecycle.state.failedListing = change.version();
    }
    ModelChange judged = (drift || proposed ? change.judged(result) : change).priced(result);
    switch (outcome) {
      case PASSED -> goLive(judged, fromNanos);
      case NEEDS_APPROVAL -> propose(judged);
      case REFUSED ->
          lifecycle.alerts.announce(
              MODEL_REFUSED,
              "",
              "Model %s stays in service. %s".formatted(lifecycle.liveVersion(), judged.reason()));
      case FAILED -> fail(change, result.reason());
    }
    lifecycle.save();
    return outcome == ModelEvaluator.Decision.PASSED;
  }

  private void goLive(ModelChange change, long fromNanos) {
    ModelLifecycle.State state = lifecycle.state;
    boolean first = state.periods.isEmpty();
    String before = lifecycle.liveVersion();
    Book next = lifecycle.model(change.version()).book();
    Book old = before == null ? null : lifecycle.model(before).book();
    Join joined = joins.serve(old, next, change.source(), state.pendingMillis);
    state.listingBase = change.source() == ChangeSource.LISTING ? lifecycle.listingBase() : null;
    long startNanos =
        first ? joins.firstNanos(next) : Objects.requireNonNullElse(change.fromNanos(), fromNanos);
    long effectiveNanos = lifecycle.startPeriod(change.version(), startNanos);
    if (change.source() == ChangeSource.COMMAND_LINE) {
      state.commandLineVersion = change.version();
    }
    if (change.thenMode() != null) {
      state.chosenMode = change.thenMode();
    }
    state.proposal = null;
    lifecycle.alerts.clear(APPROVAL_NEEDED, "");
    lifecycle.alerts.clear(MODEL_REFUSED, "");
    journal.write(ModelEntry.Action.LIVE, change, Timestamps.format(effectiveNanos), joined, null);
    if (!first) {
      lifecycle.alerts.announce(
          MODEL_PROMOTED, "", "Model %s is live. %s".formatted(change.version(), change.reason()));
    }
  }

  /** The command is answered now, so the entry with which the model goes live names none. */
  private void schedule(ModelChange change, long nowNanos) {
    long fromNanos = Math.max(nowNanos, requireNonNull(change.fromNanos()));
    lifecycle.state.scheduled =
        new ModelChange(
            change.source(),
            change.version(),
            change.reason(),
            null,
            change.evidence(),
            change.thenMode(),
            fromNanos);
    lifecycle.state.scheduledNanos = nowNanos;
    lifecycle.state.scheduledByClock =
        fromNanos > TimeUnit.MILLISECONDS.toNanos(lifecycle.clock.millis());
    lifecycle.state.proposal = null;
    lifecycle.alerts.clear(APPROVAL_NEEDED, "");
    journal.write(ModelEntry.Action.SCHEDULED, change, Timestamps.format(fromNanos), null, null);
    lifecycle.save();
  }

  private void propose(ModelChange change) {
    lifecycle.state.proposal = change;
    journal.write(ModelEntry.Action.PROPOSED, change, null, null, null);
    lifecycle.alerts.clear(APPROVAL_NEEDED, "");
    lifecycle.alerts.raise(
        APPROVAL_NEEDED,
        "",
        "Model %s waits for approval. %s".formatted(change.version(), change.reason()));
  }

  private void fail(ModelChange change, String cause) {
    String message =
        "Model %s cannot be served, and the book stays as it was: %s"
            .formatted(change.version(), cause);
    if (change.request() != null && change.source() != ChangeSource.COMMAND_LINE) {
      lifecycle.alerts.announce(COMMAND_REFUSED, change.request(), message);
    } else {
      lifecycle.state.failedListing =
          change.source() == ChangeSource.LISTING ? change.version() : null;
      lifecycle.alerts.raise(SOLVE_FAILED, "", message);
    }
  }
}
