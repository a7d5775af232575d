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
  PRICING_FAILED(Severity.WARNING),
  COMMAND_REFUSED(Severity.INFO),
  LISTING_REFUSED(Severity.CRITICAL),
  OFF_TARGET(Severity.WARNING),
  NEAR_LIMIT(Severity.WARNING),
  OVER_LIMIT(Severity.CRITICAL),
  PRESENCE_AT_RISK(Severity.WARNING),
  LOCKED_OWN_QUOTE(Severity.WARNING),
  FLICKER(Severity.WARNING),
  OVER_BUDGET(Severity.CRITICAL),
  MONTH_OVER_BUDGET(Severity.WARNING),
  TOO_MANY_MAKERS(Severity.CRITICAL),
  STAMPED_AHEAD(Severity.WARNING),
  LEDGER_STALLED(Severity.CRITICAL),
  FEED_STALE(Severity.CRITICAL),
  REJECTS_RISING(Severity.WARNING),
  TOPIC_UNSAFE(Severity.CRITICAL),
  SETTINGS_DIFFER(Severity.WARNING),
  POSITION_MISMATCH(Severity.WARNING),
  TRADED_THROUGH(Severity.WARNING),
  UNSEEN_QUOTE(Severity.WARNING),
  FADING(Severity.WARNING),
  PAID_WITHOUT_FILLS(Severity.WARNING),
  SELF_TRADE(Severity.WARNING),
  CHARGE_AVOIDED(Severity.WARNING),
  UNHEDGED(Severity.WARNING),
  ONE_COUNTERPARTY(Severity.WARNING),
  FEED_INCLUDES_MAKERS(Severity.WARNING),
  FIX_SESSION_LOST(Severity.CRITICAL),
  DAY_UNSETTLED(Severity.WARNING),
  TRADED_WHILE_CLOSED(Severity.WARNING),
  FILL_ID_REUSED(Severity.WARNING),
  FIX_NOT_UNDERSTOOD(Severity.WARNING);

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
