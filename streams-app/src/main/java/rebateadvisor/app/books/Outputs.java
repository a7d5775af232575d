package rebateadvisor.app.books;

import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.models.ModelEntry;

/** Where a book's records go. */
public interface Outputs {
  void alert(Alert alert);

  void model(ModelEntry entry);
}
