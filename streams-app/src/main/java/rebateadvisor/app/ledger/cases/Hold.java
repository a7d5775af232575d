package rebateadvisor.app.ledger.cases;

import java.time.Instant;
import java.util.List;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.solver.model.Labelled;

/**
 * A hold on a firm's pay.
 *
 * @param throughNanos once it is forfeited, the event time up to which the pay is lost
 * @param changed the wall clock when it got its state
 */
public record Hold(
    String id,
    String subject,
    List<String> makers,
    State state,
    long throughNanos,
    Instant changed) {
  /** What has become of the money. */
  public enum State implements Labelled {
    HELD,
    RELEASED,
    FORFEITED
  }

  Hold ended(State end, TermsEntry.CaseAction step) {
    return new Hold(id, subject, makers, end, step.throughNanos(), Instant.parse(step.ts()));
  }

  /**
   * Whether it bears on the pay of this maker of this firm. It follows its own makers to any firm.
   */
  public boolean covers(String firm, String maker) {
    return subject.equals(firm) || makers.contains(maker);
  }
}
