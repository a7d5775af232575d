package rebateadvisor.app.books;

import org.jspecify.annotations.Nullable;
import rebateadvisor.app.accrual.Accrual;
import rebateadvisor.app.accrual.LedgerStatus;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.models.ModelEntry;

/** Where a book's records go. */
public interface Outputs {
  void alert(Alert alert);

  void model(ModelEntry entry);

  void accrual(Accrual accrual);

  /** Null once the book is retired. */
  void status(String book, @Nullable LedgerStatus status);
}
