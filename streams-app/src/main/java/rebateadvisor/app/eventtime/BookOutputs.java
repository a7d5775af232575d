package rebateadvisor.app.eventtime;

import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.input.MakerAdmission;
import rebateadvisor.app.ledger.DayInput;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.models.ModelEntry;

/** Where a book's records go. */
public interface BookOutputs {
  void alert(Alert alert);

  void model(ModelEntry entry);

  void accrual(Accrual accrual);

  void start(LedgerStart start);

  void term(TermsEntry entry);

  /** Writes the record, or unless it is {@code kept} deletes it. */
  void input(DayInput day, boolean kept);

  /** Null once the book is retired. */
  void status(String book, @Nullable LedgerStatus status);

  /** Who has a place in a book that is full; null once it is retired. */
  void admission(String book, @Nullable MakerAdmission admission);
}
