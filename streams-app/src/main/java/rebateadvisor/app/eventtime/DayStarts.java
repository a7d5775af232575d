package rebateadvisor.app.eventtime;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.Accounting;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.StoredJson;

/**
 * Records a {@link LedgerStart} as each of a book's days begins and whenever its settings change,
 * so that the day can be run again.
 */
final class DayStarts {
  private static final StoredJson<String> STORED = StoredJson.of("settings", String.class);

  private final String book;
  private final BookStore store;
  private final BookOutputs outputs;
  private final BookContext context;

  /** 0 until the first event since a restart. */
  private long dayEndNanos;

  DayStarts(String book, BookStore store, BookOutputs outputs, BookContext context) {
    this.book = book;
    this.store = store;
    this.outputs = outputs;
    this.context = context;
    // Refuses a newer format now, and not at the first event.
    store.read(STORED);
  }

  /** Call it before the ledger takes an event of this time. */
  void before(long atNanos, Accounting ledger) {
    if (atNanos < dayEndNanos) {
      return;
    }
    ZoneId zone = context.config().ledger().zone();
    String settings = context.config().paySettings();
    if (!store.read(STORED).equals(Optional.of(settings))) {
      store.write(STORED, settings);
      if (ledger.nowNanos() > 0) {
        record(ledger.nowNanos() + 1, null);
      }
    }
    StatementPeriod day =
        StatementPeriod.of(LocalDate.ofInstant(Instant.EPOCH.plusNanos(atNanos), zone), zone);
    dayEndNanos = day.toNanos();
    if (ledger.nowNanos() < day.fromNanos()) {
      record(day.fromNanos(), ledger.state());
    }
  }

  void forget() {
    store.remove(STORED);
    dayEndNanos = 0;
  }

  private void record(long fromNanos, byte @Nullable [] state) {
    outputs.start(
        new LedgerStart(
            book, fromNanos, context.clock().millis(), context.config().paySettings(), state));
  }
}
