package rebateadvisor.app.ledger.cases;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.ledger.terms.TermsEntry.CaseAction;
import rebateadvisor.app.ledger.terms.TermsLog;

/**
 * The cases that the log of terms makes. Every reader takes the same entries in the same order, so
 * all agree on the cases' numbers, and on which of two clashing steps counted. Thread-safe.
 */
public final class Cases {
  /** The subject of a request to approve a change. */
  public static final String OPERATIONS = "operations";

  /** What became of a step: the case that it went to, or an objection. */
  public record StepResult(@Nullable CaseFile file, @Nullable Objection objection) {}

  private record Result(@Nullable Case taker, @Nullable Objection objection) {}

  private record Filed(Case holder, Instant day) {}

  private final TermsLog log;
  private final Map<String, Case> byId = new LinkedHashMap<>();
  private final Map<String, Case> latestBySubject = new HashMap<>();
  private final Map<String, Result> resultByStep = new HashMap<>();
  private final Map<String, List<Filed>> filedByAlertKey = new HashMap<>();
  private int taken;

  public Cases(TermsLog log) {
    this.log = log;
  }

  /** Oldest first. */
  public synchronized List<CaseFile> all() {
    follow();
    return byId.values().stream().map(Case::file).toList();
  }

  public synchronized Optional<CaseFile> find(String id) {
    follow();
    return Optional.ofNullable(byId.get(id)).map(Case::file);
  }

  /** The id of the subject's newest case. */
  public synchronized Optional<String> latestOf(String subject) {
    follow();
    return Optional.ofNullable(latestBySubject.get(subject)).map(found -> found.id);
  }

  public synchronized List<Hold> holds() {
    follow();
    return byId.values().stream().flatMap(each -> each.holds.stream()).toList();
  }

  /** Empty until the log has the step. */
  public synchronized Optional<StepResult> resultOf(CaseAction step) {
    follow();
    return Optional.ofNullable(resultByStep.get(step.id()))
        .map(
            result ->
                new StepResult(
                    result.taker == null ? null : result.taker.file(), result.objection));
  }

  /**
   * Whether the alert would add anything. Every instance offers each alert, and again after a
   * restart. A case keeps one of each kind, book and maker for a day.
   */
  public synchronized boolean wants(TermsEntry.CaseAlert entry) {
    follow();
    return isNews(entry);
  }

  private boolean isNews(TermsEntry.CaseAlert entry) {
    Alert alert = entry.alert();
    Instant day = dayOf(alert);
    return filedByAlertKey.getOrDefault(alert.key(), List.of()).stream()
        .filter(kept -> !day.isAfter(kept.day))
        .allMatch(
            kept ->
                kept.holder.closed != null
                    && Instant.parse(alert.ts()).isAfter(kept.holder.closed));
  }

  /** In event time, so that an alert which goes on standing is news again on each day. */
  private static Instant dayOf(Alert alert) {
    return Instant.parse(alert.evidence() == null ? alert.ts() : alert.evidence().to())
        .truncatedTo(ChronoUnit.DAYS);
  }

  private void follow() {
    for (TermsEntry.OfCase entry : log.ofCases(taken)) {
      taken++;
      if (entry instanceof CaseAction step) {
        resultByStep.computeIfAbsent(step.id(), unused -> take(step));
      } else if (entry instanceof TermsEntry.CaseAlert filed && isNews(filed)) {
        Case open = openCaseOf(filed.subject());
        open.makers.addAll(filed.makers());
        open.alerts.add(filed.alert());
        filedByAlertKey
            .computeIfAbsent(filed.alert().key(), unused -> new ArrayList<>())
            .add(new Filed(open, dayOf(filed.alert())));
        open.history.add(
            new CaseFile.Step(
                filed.alert().ts(), "the service", "alert", filed.alert().message(), null, null));
      }
    }
  }

  private Result take(CaseAction step) {
    Case taker =
        switch (step.action()) {
          case OPEN -> openCaseOf(step.target());
          case REQUEST -> newCase(OPERATIONS);
          default -> byId.get(step.target());
        };
    return taker == null
        ? new Result(
            null, new Objection(Objection.Ground.NO_CASE, "there is no case " + step.target()))
        : new Result(taker, taker.take(step).orElse(null));
  }

  private Case openCaseOf(String subject) {
    return requireNonNull(
        latestBySubject.compute(
            subject,
            (unused, latest) ->
                latest == null || latest.closed != null ? newCase(subject) : latest));
  }

  private Case newCase(String subject) {
    Case opened = new Case(Integer.toString(byId.size() + 1), subject);
    byId.put(opened.id, opened);
    return opened;
  }
}
