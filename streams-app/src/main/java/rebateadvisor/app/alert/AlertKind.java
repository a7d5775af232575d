package rebateadvisor.app.alert;

import rebateadvisor.solver.model.Labelled;

/** Every kind of alert, with its severity. */
public enum AlertKind implements Labelled {
  DRIFT(Severity.WARNING),
  MODEL_PROMOTED(Severity.INFO),
  MODEL_REFUSED(Severity.INFO),
  APPROVAL_NEEDED(Severity.WARNING),
  SOLVE_FAILED(Severity.CRITICAL),
  TABLES_FAILED(Severity.CRITICAL),
  COMMAND_REFUSED(Severity.INFO);

  /** How soon someone should look. */
  public enum Severity implements Labelled {
    INFO,
    WARNING,
    CRITICAL
  }

  private final Severity severity;

  AlertKind(Severity severity) {
    this.severity = severity;
  }

  public Severity severity() {
    return severity;
  }
}
