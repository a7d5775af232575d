package rebateadvisor.app.ledger.cases;

/** Why a step of a case did not count. */
public record Objection(Ground ground, String message) {
  /** What was wrong with it. */
  public enum Ground {
    NO_CASE,
    STATE,
    PERSON
  }
}
