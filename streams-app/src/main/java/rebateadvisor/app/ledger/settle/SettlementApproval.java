package rebateadvisor.app.ledger.settle;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.cases.CaseFile;
import rebateadvisor.app.ledger.cases.Cases;
import rebateadvisor.app.ledger.statement.MakerTotal;
import rebateadvisor.app.ledger.terms.TermsEntry.CaseAction;
import rebateadvisor.app.ledger.terms.TermsLog;

/**
 * Makes a settlement wait in a case if, with the earlier ones of its day, it moves more than {@code
 * ledger.settle_approval_above}. An approval holds only for the sums that it named.
 */
final class SettlementApproval {
  private static final int MAKERS_NAMED = 10;

  private final Cases cases;
  private final @Nullable BigDecimal limit;
  private final String by;

  SettlementApproval(TermsLog log, String by) {
    cases = new Cases(log);
    limit = log.newestSettings().settleApprovalAbove();
    this.by = by;
  }

  /**
   * Why the book's settlement may not be written yet; empty if it may.
   *
   * @param steps gets what is to be logged: with the settlement if it may be written, and else by
   *     itself
   */
  Optional<String> objection(
      String book,
      LocalDate date,
      List<MakerTotal> changes,
      BigDecimal movedEarlier,
      Consumer<CaseAction> steps) {
    List<MakerTotal> moved =
        changes.stream()
            .filter(change -> change.book().equals(book) && money(change).signum() != 0)
            .sorted(Comparator.comparing((MakerTotal change) -> money(change).abs()).reversed())
            .toList();
    BigDecimal total =
        moved.stream().map(change -> money(change).abs()).reduce(BigDecimal.ZERO, BigDecimal::add);
    String request =
        "%s%s: %s"
            .formatted(
                prefix(book, date),
                total.stripTrailingZeros().toPlainString(),
                moved.stream()
                    .limit(MAKERS_NAMED)
                    .map(change -> change.maker() + " " + money(change).toPlainString())
                    .collect(Collectors.joining(", ")));
    boolean needed =
        limit != null && total.signum() > 0 && total.add(movedEarlier).compareTo(limit) > 0;
    CaseFile asked =
        needed
            ? requests(book, date)
                .filter(file -> request.equals(file.request()))
                .reduce((first, second) -> second)
                .orElse(null)
            : null;
    requests(book, date)
        .filter(file -> file.state() == CaseFile.State.OPEN && !file.equals(asked))
        .forEach(
            file ->
                steps.accept(
                    CaseAction.of(
                        by,
                        CaseAction.Kind.CLOSE,
                        file.id(),
                        "The day no longer moves this sum",
                        List.of())));
    if (!needed) {
      return Optional.empty();
    }
    if (asked == null || (asked.state() == CaseFile.State.CLOSED && asked.outcome() == null)) {
      steps.accept(
          CaseAction.of(by, CaseAction.Kind.REQUEST, Cases.OPERATIONS, request, List.of()));
    } else if (asked.state() == CaseFile.State.CLOSED) {
      return Optional.of(
          "case %s turned its settlement down; settle it with --day, from corrected files if need be"
              .formatted(asked.id()));
    } else if (asked.askedBy() == null) {
      steps.accept(CaseAction.of(by, CaseAction.Kind.CARRY_OUT, asked.id(), request, List.of()));
      return Optional.empty();
    }
    return Optional.of(
        "its settlement moves %s, and waits for approval under Cases"
            .formatted(total.stripTrailingZeros().toPlainString()));
  }

  private Stream<CaseFile> requests(String book, LocalDate date) {
    return cases.all().stream()
        .filter(file -> Objects.toString(file.request(), "").startsWith(prefix(book, date)));
  }

  private static String prefix(String book, LocalDate date) {
    return "Settle %s of %s, which moves ".formatted(date, book);
  }

  private static BigDecimal money(MakerTotal change) {
    return change.tally().get(AccrualMeasure.REBATE).stripTrailingZeros();
  }
}
