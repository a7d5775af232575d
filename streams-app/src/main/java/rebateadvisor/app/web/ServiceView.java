package rebateadvisor.app.web;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.ledger.cases.Cases;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.app.web.view.BookView;
import rebateadvisor.app.web.view.ClusterView;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.model.Model;

/**
 * What the routes may see of the running service.
 *
 * @param inForce gives the newest settings in the log of terms
 * @param leaseTables gives a lease on a book's tables in service
 * @param append sends an entry to the log of terms, without waiting
 */
public record ServiceView(
    ClusterView cluster,
    Supplier<LedgerSettings> inForce,
    Function<String, @Nullable ServedBook> leaseTables,
    Function<Model, Tables> openTables,
    Supplier<Optional<String>> notReadyBecause,
    Cases cases,
    Consumer<TermsEntry> append) {

  LedgerSettings settings() {
    return inForce.get();
  }

  BookView book(String name) {
    return cluster.book(name).orElseThrow(() -> Refusal.notFound("there is no book " + name));
  }

  List<String> booksIn(BookView.State state) {
    return cluster.books().stream()
        .filter(book -> book.state() == state)
        .map(BookView::name)
        .toList();
  }

  /** Holds a lease on the book's tables while they are read. */
  <T> T readTables(BookView book, Function<ServedBook, T> reader) {
    ServedBook served = leaseTables.apply(book.name());
    if (served == null) {
      throw book.history().retired()
          ? Refusal.notFound("book " + book.name() + " is retired")
          : Refusal.unavailable("this instance has no tables for " + book.name() + " yet");
    }
    try {
      return reader.apply(served);
    } finally {
      served.tables().close();
    }
  }
}
