package rebateadvisor.app.models;

import rebateadvisor.solver.model.Labelled;

/** What led to a change of model. */
public enum ChangeSource implements Labelled {
  COMMAND_LINE,
  DRIFT,
  PUBLISH,
  APPROVAL,
  ROLLBACK,
  LISTING
}
