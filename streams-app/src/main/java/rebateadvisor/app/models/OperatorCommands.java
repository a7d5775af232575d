package rebateadvisor.app.models;

import static java.util.Objects.requireNonNull;
import static rebateadvisor.app.alert.AlertKind.COMMAND_REFUSED;

import java.util.Objects;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/** Carries out operators' commands on one book's {@link ModelLifecycle}. */
public record OperatorCommands(ModelLifecycle lifecycle, ModelJournal journal) {

  /**
   * Carries out the command from {@code fromNanos} on, or refuses it with an alert whose subject is
   * its id.
   */
  public void handle(ModelCommand command, long fromNanos) {
    try {
      if (command.expiresMillis() < lifecycle.clock.millis()) {
        throw new InvalidInputException("it expired before the service read it");
      }
      if (command.action() != ModelCommand.Action.SERVE && lifecycle.liveVersion() == null) {
        throw new InvalidInputException("book " + lifecycle.book + " is not in service");
      }
      switch (command.action()) {
        case SERVE -> serve(command);
        case APPROVE -> approve(command);
        case RETIRE -> retire(command, fromNanos);
        case MODE -> setMode(command, fromNanos);
      }
    } catch (InvalidInputException e) {
      lifecycle.alerts.announce(COMMAND_REFUSED, command.id(), String.valueOf(e.getMessage()));
    }
    lifecycle.save();
  }

  private void serve(ModelCommand command) {
    Model model = ModelFile.parse(String.valueOf(command.definition()), "the model");
    if (!model.book().name().equals(lifecycle.book)) {
      throw new InvalidInputException(
          "the model must be of book " + lifecycle.book + ", but is of " + model.book().name());
    }
    ChangeSource source = Objects.requireNonNullElse(command.source(), ChangeSource.PUBLISH);
    // Every instance that starts with new tables says so.
    if (source != ChangeSource.COMMAND_LINE
        || !ModelVersion.of(model).equals(lifecycle.state.commandLineVersion)) {
      String version = lifecycle.storeModel(model);
      lifecycle.begin(
          new ModelChange(source, version, command.reason(), command.id(), null, command.mode()));
    }
  }

  private void approve(ModelCommand command) {
    ModelChange proposal = lifecycle.state.proposal;
    if (proposal == null || !proposal.version().equals(command.model())) {
      throw new InvalidInputException(
          "model %s is not what book %s now proposes".formatted(command.model(), lifecycle.book));
    }
    String version = proposal.version();
    String reason = command.reason() + ". " + proposal.reason();
    lifecycle.begin(
        new ModelChange(
            ChangeSource.APPROVAL, version, reason, command.id(), proposal.evidence(), null));
  }

  private void retire(ModelCommand command, long fromNanos) {
    String version = requireNonNull(lifecycle.liveVersion());
    lifecycle.begin(null);
    lifecycle.state.proposal = null;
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
