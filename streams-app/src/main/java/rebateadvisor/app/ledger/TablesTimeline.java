package rebateadvisor.app.ledger;

import org.jspecify.annotations.Nullable;
import rebateadvisor.app.models.catalog.ServedBook;

/** Which tables pay at which event time. */
public interface TablesTimeline {
  /** The tables in force at this time; null while the book is not in service. */
  @Nullable ServedBook at(long tsNanos);

  /** The first time after this one at which they change, or {@link Long#MAX_VALUE}. */
  long nextChangeAfter(long tsNanos);
}
