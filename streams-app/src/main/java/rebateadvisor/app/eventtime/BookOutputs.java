package rebateadvisor.app.eventtime;

import rebateadvisor.app.kafka.Topic;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.ledger.terms.TermsEntry;

/** Where a book's records go. */
public interface BookOutputs {
  <V> void write(Topic<V> topic, V value);

  void delete(Topic<?> topic, String key);

  void start(LedgerStart start);

  void checkpoint(LedgerStart start, long makerQuotes);

  void term(TermsEntry entry);
}
