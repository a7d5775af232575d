package rebateadvisor.app.models;

import static java.util.Objects.requireNonNull;
import static rebateadvisor.app.alert.AlertKind.COMMAND_REFUSED;

import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/** Carries out operators' commands on one book's {@link ModelLifecycle}. */
public record OperatorCommands(
    ModelLifecycle lifecycle, ModelJournal journal, boolean needsSecondPerson) {

  /**
   * Carries out the command from {@code fromNanos} on, or refuses it with an alert whose subject is
   * its id.
   */
  public void handle(ModelCommand command, long fromNanos) {
    try {
      if (command.expiresMillis() < lifecycle.clock.millis()) {
        throw new InvalidInputException("it expired before the service read it");
      }
      if (needsSecondPerson
          && command.source() != ChangeSource.COMMAND_LINE
          && command.approvedIn() == null) {
        throw new InvalidInputException(
            "ledger.second_person has models; to ask for approval, the command needs Read and Write"
                + " on the log of terms");
      }
      if (command.action() != ModelCommand.Action.SERVE && lifecycle.liveVersion() == null) {
        throw new InvalidInputException("book " + lifecycle.book + " is not in service");
      }
      switch (command.action()) {
        case SERVE -> serve(command, fromNanos);
        case APPROVE -> approve(command, fromNanos);
        case CANCEL -> cancel(command);
        case RETIRE -> retire(command, fromNanos);
        case MODE -> setMode(command, fromNanos);
      }
    } catch (InvalidInputException e) {
      lifecycle.alerts.announce(COMMAND_REFUSED, command.id(), String.valueOf(e.getMessage()));
    }
    lifecycle.save();
  }

  private void serve(ModelCommand command, long nowNanos) {
    Model model = ModelFile.parse(String.valueOf(command.definition()), "the model");
    if (!model.book().name().equals(lifecycle.book)) {
      throw new InvalidInputException(
          "the model must be of book " + lifecycle.book + ", but is of " + model.book().name());
    }
    ChangeSource source = Objects.requireNonNullElse(command.source(), ChangeSource.PUBLISH);
    // Every instance that starts with new tables says so.
    if (source != ChangeSource.COMMAND_LINE
        || !ModelVersion.of(model).equals(lifecycle.state.commandLineVersion)) {
      Long fromNanos = startNanos(command, source != ChangeSource.COMMAND_LINE, nowNanos);
      String version = lifecycle.storeModel(model);
      lifecycle.begin(
          new ModelChange(
              source, version, reasonOf(command), command.id(), null, command.mode(), fromNanos));
    }
  }

  private void approve(ModelCommand command, long nowNanos) {
    ModelChange proposal = lifecycle.state.proposal;
    if (proposal == null || !proposal.version().equals(command.model())) {
      throw new InvalidInputException(
          "model %s is not what book %s now proposes".formatted(command.model(), lifecycle.book));
    }
    String version = proposal.version();
    String reason = reasonOf(command) + ". " + proposal.reason();
    lifecycle.begin(
        new ModelChange(
            ChangeSource.APPROVAL,
            version,
            reason,
            command.id(),
            proposal.evidence(),
            null,
            startNanos(command, proposal.source() != ChangeSource.LISTING, nowNanos)));
  }

  /**
   * Null for at once. Notice runs by the later of the wall clock and event time, which stands still
   * overnight.
   */
  private @Nullable Long startNanos(ModelCommand command, boolean changesRates, long nowNanos) {
    ModelCommand.Start start =
        Objects.requireNonNullElse(command.start(), new ModelCommand.Start(null, false));
    Long asked = start.fromNanos();
    if (lifecycle.liveVersion() == null) {
      if (asked != null) {
        throw new InvalidInputException(
            "a book's first model goes live at once, so publish it when it is to start");
      }
      return null;
    }
    if (changesRates) {
      requireNotInForce();
    }
    boolean needsNotice = changesRates && !lifecycle.notice.isZero() && !start.withoutNotice();
    long earliestNanos =
        needsNotice
            ? Math.max(nowNanos, TimeUnit.MILLISECONDS.toNanos(lifecycle.clock.millis()))
                + lifecycle.notice.toNanos()
            : nowNanos;
    if (asked != null && asked < earliestNanos) {
      throw new InvalidInputException(
          "it can take effect from %s at the earliest, %s, but --effective-from is %s"
              .formatted(
                  Timestamps.format(earliestNanos),
                  needsNotice ? "by models.notice_days" : "as the book has had events up to then",
                  Timestamps.format(asked)));
    }
    return asked == null && needsNotice ? Long.valueOf(earliestNanos) : asked;
  }

  private static String reasonOf(ModelCommand command) {
    return command.reason()
        + (command.start() != null && command.start().withoutNotice() ? " (without notice)" : "");
  }

  private void cancel(ModelCommand command) {
    ModelChange next = lifecycle.state.scheduled;
    if (next == null || next.equals(lifecycle.state.pending)) {
      throw new InvalidInputException(
          "book " + lifecycle.book + " has no model that is yet to take effect");
    }
    requireNotInForce();
    lifecycle.state.scheduled = null;
    journal.note(
        ModelEntry.Action.CANCELLED, next.version(), command, requireNonNull(next.fromNanos()));
  }

  /** On a quiet feed event time stands still, but firms have been told that the rates changed. */
  private void requireNotInForce() {
    ModelChange next = lifecycle.state.scheduled;
    if (next != null
        && lifecycle.state.scheduledByClock
        && TimeUnit.MILLISECONDS.toNanos(lifecycle.clock.millis())
            >= requireNonNull(next.fromNanos())) {
      throw new InvalidInputException(
          "model %s has been in force since %s, and goes live with the next market event; change it after that"
              .formatted(next.version(), Timestamps.format(requireNonNull(next.fromNanos()))));
    }
  }

  private void retire(ModelCommand command, long fromNanos) {
    if (!lifecycle.notice.isZero()
        && (command.start() == null || !command.start().withoutNotice())) {
      throw new InvalidInputException(
          "retiring ends the book's rates at once, so under models.notice_days it needs"
              + " --without-notice");
    }
    String version = requireNonNull(lifecycle.liveVersion());
    lifecycle.begin(null);
    lifecycle.state.proposal = null;
    lifecycle.state.scheduled = null;
    lifecycle.state.listingBase = null;
    lifecycle.state.chosenMode = null;
    lifecycle.alerts.clearAll();
    journal.note(
        ModelEntry.Action.RETIRED, version, command, lifecycle.startPeriod(null, fromNanos));
  }

  private void setMode(ModelCommand command, long fromNanos) {
    lifecycle.state.chosenMode = command.mode();
    journal.note(
        ModelEntry.Action.MODE, requireNonNull(lifecycle.liveVersion()), command, fromNanos);
  }
}
