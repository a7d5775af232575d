package rebateadvisor.app.eventtime;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.input.ordering.BufferedEvent;
import rebateadvisor.app.input.ordering.FeedGapDetector;
import rebateadvisor.app.ledger.Accounting;
import rebateadvisor.app.ledger.AccountingTerms;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.terms.Days;
import rebateadvisor.app.ledger.topic.Checkpoints;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.solver.market.Event;

/**
 * One book's ledger in the live service: it pays for the events that it is handed in time order,
 * and publishes how far it has got. For the stream thread that runs the book.
 */
final class LiveLedger {
  /** After this long, a book that is waiting says what for. */
  private static final long EXPLAIN_AFTER_MILLIS = 8_000;

  private static final long NOT_WAITING = Long.MAX_VALUE;

  private final LiveBook book;
  private final BookContext context;
  private final DoubleSupplier driftScore;
  private final BookSchedules timeline;
  private BookTerms terms;
  private DayInputs inputs;

  /** 0 until the first event since a restart. */
  private long dayEndNanos;

  private @Nullable Accounting accounting;
  private long statusNanos;
  private long waitingSinceMillis = NOT_WAITING;
  private @Nullable String explained;

  LiveLedger(LiveBook book, ModelController models, long frontierNanos) {
    this.book = book;
    context = book.context();
    driftScore = models.recalibration::score;
    timeline = new BookSchedules(book, models.lifecycle);
    terms = new BookTerms(book);
    inputs = new DayInputs(book, this::days);
    statusNanos = frontierNanos;
  }

  private Days days() {
    return terms.days();
  }

  /** Hears of an event before it is buffered. */
  void arrived(Event event, BookClock clock) {
    if (event.showsMarket()
        && terms.takeUp(
            event.tsNanos(),
            Math.max(clock.frontierNanos, clock.latestMarketNanos),
            accounting().nowNanos())) {
      dayEndNanos = 0;
    }
    inputs.arrived(event, clock);
  }

  void admitted(Event event, long frontierNanos) {
    inputs.admitted(event, frontierNanos);
  }

  /**
   * Hears that what happened at one time depends on an event of another, so no run may start
   * between.
   */
  void tied(long fromNanos, long toNanos) {
    inputs.tied(fromNanos, toNanos);
  }

  /** Says for which days something has arrived. */
  void announceInput() {
    inputs.write(context.clock().millis());
  }

  /** Whether it has the schedule of every model that is in force, or soon will be. */
  boolean ready() {
    return timeline.ready(accounting().nowNanos());
  }

  /** Whether the event is of something that the book has at its time. */
  boolean concerns(BufferedEvent each) {
    return timeline.concerns(each.event(), each.atNanos());
  }

  long lastMarketNanos() {
    return accounting().lastMarketNanos();
  }

  BigDecimal spendToday() {
    return accounting().spendToday();
  }

  void accept(BufferedEvent next, long nextMarketNanos, Consumer<Event> drift) {
    if (next.atNanos() >= dayEndNanos) {
      beginDay(next.atNanos());
    } else if (accounting().nowNanos() < Checkpoints.floorNanos(next.atNanos())) {
      book.outputs()
          .checkpoint(
              startAt(Checkpoints.floorNanos(next.atNanos())), inputs.makerQuotes(next.atNanos()));
    }
    inputs.taken(next);
    accounting().accept(next, nextMarketNanos, drift);
  }

  /** Records the ledger's state as a day begins, so that the day can be run again. */
  private void beginDay(long atNanos) {
    terms.begin(atNanos, accounting().nowNanos());
    StatementPeriod day = days().of(days().dayOf(atNanos));
    dayEndNanos = day.toNanos();
    if (accounting().nowNanos() < day.fromNanos()) {
      book.outputs().start(startAt(day.fromNanos()));
    }
  }

  private LedgerStart startAt(long fromNanos) {
    return new LedgerStart(
        book.name(),
        fromNanos,
        context.clock().millis(),
        terms.at(fromNanos),
        accounting().state());
  }

  /** Saves the ledger, and gives the event time that it has reached. */
  long save() {
    accounting().save();
    announceInput();
    return accounting().nowNanos();
  }

  /** Writes the accruals that the events still in the buffer will give, if no more come. */
  void writeAhead(List<BufferedEvent> rest, FeedGapDetector gaps) {
    rest.stream().limit(1).forEach(first -> terms.begin(first.atNanos(), accounting().nowNanos()));
    accounting().writeAhead(rest, gaps);
    save();
  }

  /** Says that what was written ahead no longer stands, and tells whether there was any. */
  boolean reopenWrittenAhead() {
    if (!accounting().reopenWrittenAhead()) {
      return false;
    }
    // Else a settlement would correct that time, and so would the next write ahead.
    save();
    publish(statusNanos);
    return true;
  }

  void publish(long tsNanos) {
    statusNanos = tsNanos;
    stopWaiting();
    explained = null;
    writeStatus(null);
  }

  void explainWait(String waitingFor) {
    long nowMillis = context.clock().millis();
    waitingSinceMillis = Math.min(waitingSinceMillis, nowMillis);
    if (nowMillis - waitingSinceMillis >= EXPLAIN_AFTER_MILLIS
        && !Objects.equals(waitingFor, explained)) {
      waitingSinceMillis = nowMillis;
      explained = waitingFor;
      writeStatus(waitingFor);
    }
  }

  void stopWaiting() {
    waitingSinceMillis = NOT_WAITING;
  }

  /** Removes all that is stored, once the book is retired. */
  void forget() {
    accounting().forget();
    accounting = null;
    terms.forget();
    terms = new BookTerms(book);
    announceInput();
    inputs.forget();
    inputs = new DayInputs(book, this::days);
    dayEndNanos = 0;
    timeline.forget();
    book.outputs().delete(LedgerTopics.STATUS, LedgerStatus.key(book.name()));
  }

  private void writeStatus(@Nullable String waitingFor) {
    LedgerStatus status = accounting().status(statusNanos, driftScore.getAsDouble(), waitingFor);
    book.outputs().write(LedgerTopics.STATUS, status);
  }

  private Accounting accounting() {
    if (accounting == null) {
      AccountingTerms payTerms =
          new AccountingTerms(
              context.config(),
              terms.settings,
              timeline,
              () -> context.terms().exclusions(book.name()));
      Consumer<Accrual> out = accrual -> book.outputs().write(LedgerTopics.ACCRUALS, accrual);
      accounting = new Accounting(book.name(), book.store(), payTerms, book.alerts(), out, null);
    }
    return accounting;
  }
}
