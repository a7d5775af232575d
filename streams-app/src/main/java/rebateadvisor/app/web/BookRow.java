package rebateadvisor.app.web;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.advice.Advice;
import rebateadvisor.app.advice.BookSnapshot;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.config.Mode;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.models.BookHistory;
import rebateadvisor.app.web.view.BookView;

/** One book in a line. */
record BookRow(
    String book,
    BookView.State state,
    String model,
    String liveSince,
    Mode mode,
    BigDecimal lotSize,
    BigDecimal multiplier,
    @Nullable String proposal,
    @Nullable String eventTime,
    int options,
    long optionsQuoted,
    int makers,
    @Nullable Double driftScore,
    @Nullable String accruedTo,
    @Nullable String day,
    @Nullable BigDecimal rebate,
    int alerts,
    AlertKind.@Nullable Severity worstAlert) {

  /** The alerts are the book's, most severe first. */
  static BookRow of(BookView book, List<Alert> alerts) {
    BookHistory history = book.history();
    Optional<BookSnapshot> snapshot = book.snapshot();
    Optional<LedgerStatus> ledger = book.ledger();
    List<BookSnapshot.OptionRow> options = snapshot.map(BookSnapshot::options).orElse(List.of());
    return new BookRow(
        book.name(),
        book.state(),
        history.live().model(),
        history.live().ts(),
        history.mode(),
        book.contracts().lotSize(),
        book.contracts().multiplier(),
        history.proposal() == null ? null : history.proposal().model(),
        snapshot.map(BookSnapshot::eventTime).orElse(null),
        options.size(),
        options.stream().filter(option -> option.status() == Advice.Status.OK).count(),
        MakerRow.names(snapshot, ledger).size(),
        ledger.map(LedgerStatus::driftScore).filter(Double::isFinite).orElse(null),
        book.accruedTo(),
        book.day(),
        ledger.map(BookRow::spend).orElse(null),
        alerts.size(),
        alerts.isEmpty() ? null : alerts.get(0).severity());
  }

  private static BigDecimal spend(LedgerStatus ledger) {
    return ledger.makers().values().stream()
        .map(tally -> tally.get(AccrualMeasure.REBATE))
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }
}
