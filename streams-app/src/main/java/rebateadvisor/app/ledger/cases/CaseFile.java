package rebateadvisor.app.ledger.cases;

import java.util.List;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.ledger.terms.TermsEntry.CaseAction;
import rebateadvisor.solver.model.Labelled;

/**
 * A case as it stands. It is also the API's answer.
 *
 * @param subject a firm, a maker in none, or {@link Cases#OPERATIONS}
 * @param pay of its latest hold; null if it has had none
 * @param askedBy who waits for a second person's approval, if anyone does
 * @param request the change that needs approval; null in a firm's case
 */
public record CaseFile(
    String id,
    String subject,
    State state,
    List<String> makers,
    String opened,
    @Nullable String assignee,
    CaseAction.@Nullable Ending outcome,
    Hold.@Nullable State pay,
    @Nullable String askedBy,
    @Nullable String request,
    List<AlertKind> kinds,
    @Nullable List<Alert> alerts,
    @Nullable List<Step> history) {
  /** A closed case takes no more alerts. */
  public enum State implements Labelled {
    OPEN,
    CLOSED
  }

  /** A line of its history. */
  public record Step(
      String ts,
      String user,
      String action,
      String text,
      CaseAction.@Nullable Ending outcome,
      @Nullable String assignee) {
    /** With its outcome or assignee. */
    String actionInFull() {
      return action
          + (outcome != null ? " " + outcome.label() : assignee != null ? " to " + assignee : "");
    }
  }

  /** Why it was opened; empty without the history. */
  public String cause() {
    return history == null || history.isEmpty() ? "" : history.get(0).text();
  }

  /** For a list of cases. */
  public CaseFile withoutDetail() {
    return new CaseFile(
        id, subject, state, makers, opened, assignee, outcome, pay, askedBy, request, kinds, null,
        null);
  }
}
