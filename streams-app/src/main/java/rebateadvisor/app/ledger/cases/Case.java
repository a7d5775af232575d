package rebateadvisor.app.ledger.cases;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.ledger.terms.TermsEntry.CaseAction;

/** One case, and the rules of what may be done to it next. {@link Cases} guards it. */
final class Case {
  final String id;
  final String subject;
  final Set<String> makers = new LinkedHashSet<>();
  final List<Alert> alerts = new ArrayList<>();
  final List<CaseFile.Step> history = new ArrayList<>();
  final List<Hold> holds = new ArrayList<>();

  /** The change that the command line asks leave for; null in a firm's case. */
  @Nullable String request;

  boolean approved;
  @Nullable Instant closed;
  private @Nullable String assignee;
  private CaseAction.@Nullable Ending outcome;

  /** Who is waiting for a second person. */
  private @Nullable String asker;

  Case(String id, String subject) {
    this.id = id;
    this.subject = subject;
  }

  /** Does it, unless it gives an objection. Money can still be acted on once the case is closed. */
  Optional<Objection> take(CaseAction step) {
    Optional<Objection> objection = objectionTo(step);
    if (objection.isPresent()) {
      return objection;
    }
    switch (step.action()) {
      case OPEN -> makers.addAll(step.names());
      case ASSIGN -> assignee = step.names().get(0);
      case NOTE -> {}
      case HOLD ->
          holds.add(
              new Hold(
                  step.id(),
                  subject,
                  List.copyOf(makers),
                  Hold.State.HELD,
                  0,
                  Instant.parse(step.ts())));
      case RELEASE -> endHold(Hold.State.RELEASED, step);
      case FORFEIT -> asker = step.by();
      case APPROVE -> {
        approved = request != null;
        endHold(Hold.State.FORFEITED, step);
      }
      case REQUEST -> {
        request = step.text();
        asker = step.by();
      }
      case CLOSE, CARRY_OUT -> {
        closed = Instant.parse(step.ts());
        outcome = step.outcome();
        asker = request == null && outcome != CaseAction.Ending.NO_ACTION ? asker : null;
      }
    }
    history.add(
        new CaseFile.Step(
            step.ts(),
            step.by(),
            step.action().label(),
            step.text(),
            step.outcome(),
            step.action() == CaseAction.Kind.ASSIGN ? assignee : null));
    return Optional.empty();
  }

  private Optional<Objection> objectionTo(CaseAction step) {
    if (step.action() == CaseAction.Kind.APPROVE && step.by().equals(asker)) {
      return Optional.of(
          new Objection(
              Objection.Ground.PERSON,
              "a second person must approve what " + asker + " asked for"));
    }
    String why =
        switch (step.action()) {
          case OPEN, NOTE, REQUEST -> null;
          case ASSIGN, CLOSE -> closed == null ? null : "is closed";
          case HOLD ->
              request != null ? "is not about a firm" : isHeld() ? "holds the pay already" : null;
          case RELEASE -> isHeld() ? null : "holds no pay";
          case FORFEIT ->
              !isHeld()
                  ? "holds no pay; hold it first"
                  : asker == null ? null : "has a forfeit waiting already";
          case APPROVE -> asker == null ? "has nothing waiting for approval" : null;
          case CARRY_OUT -> approved && closed == null ? null : "has no approval that is unused";
        };
    return Optional.ofNullable(why)
        .map(text -> new Objection(Objection.Ground.STATE, "case " + id + " " + text));
  }

  private boolean isHeld() {
    return !holds.isEmpty() && holds.get(holds.size() - 1).state() == Hold.State.HELD;
  }

  private void endHold(Hold.State end, CaseAction step) {
    asker = null;
    holds.replaceAll(hold -> hold.state() == Hold.State.HELD ? hold.ended(end, step) : hold);
  }

  CaseFile file() {
    return new CaseFile(
        id,
        subject,
        closed == null ? CaseFile.State.OPEN : CaseFile.State.CLOSED,
        List.copyOf(makers),
        history.get(0).ts(),
        assignee,
        outcome,
        holds.isEmpty() ? null : holds.get(holds.size() - 1).state(),
        asker,
        request,
        alerts.stream().map(Alert::kind).distinct().toList(),
        List.copyOf(alerts),
        List.copyOf(history));
  }
}
