package rebateadvisor.app.service;

/** Which of the two streams an instance runs. A cluster needs both. */
public enum Role {
  ADVICE,
  LEDGER,
  ALL;

  boolean advises() {
    return this != LEDGER;
  }

  boolean runsLedger() {
    return this != ADVICE;
  }
}
