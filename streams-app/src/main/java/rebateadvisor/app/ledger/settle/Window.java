package rebateadvisor.app.ledger.settle;

import java.util.List;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.Accounting;
import rebateadvisor.app.ledger.DayInput;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.topic.Checkpoints;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.solver.market.Event;

/**
 * The events that are enough to explain some minutes of a day that is not settled: those from one
 * of the live ledger's {@link Checkpoints} to a later time. Nothing outside bears on the time
 * inside.
 *
 * @param start null to start with the day
 * @param makerQuotes how many the live ledger took in it, so the input topics must hold no fewer
 * @param makerQuotesOnwards the same up to the day's end
 */
record Window(
    @Nullable LedgerStart start, long toNanos, long makerQuotes, long makerQuotesOnwards) {
  static final Window WHOLE_DAY = new Window(null, Long.MAX_VALUE, 0, 0);

  static Window of(ClusterPast past, BookDay day, long fromNanos, long untilNanos) {
    StatementPeriod period = day.period();
    List<DayInput> inputs =
        past.records.inputs(day.book(), period.fromNanos(), period.toNanos()).toList();
    DayInput input = inputs.size() == 1 ? inputs.get(0) : null;
    List<Integer> tied = input == null ? null : input.tied();
    if (input == null || tied == null || input.fromNanos() != period.fromNanos()) {
      return WHOLE_DAY;
    }
    LongPredicate untied =
        tsNanos ->
            tsNanos > period.fromNanos()
                && !tied.contains(Checkpoints.numberOf(tsNanos, period.fromNanos()));
    // The market's next event tells how long the last silence was.
    long toNanos =
        Checkpoints.floorNanos(Math.min(untilNanos, period.toNanos())) + Checkpoints.EVERY_NANOS;
    while (!untied.test(toNanos)) {
      toNanos += Checkpoints.EVERY_NANOS;
    }
    boolean asPaid = runsAsItWasPaid(past, day);
    Checkpoints.Around found =
        Checkpoints.around(
                past.topics,
                day.book(),
                period.from().minus(PastInput.EARLY),
                tsNanos -> asPaid && tsNanos <= fromNanos && untied.test(tsNanos),
                toNanos)
            .orElse(null);
    if (found == null) {
      return WHOLE_DAY;
    }
    Checkpoints.Count next = found.next();
    long quotesToEnd =
        next != null && next.tsNanos() < period.toNanos()
            ? next.makerQuotes()
            : input.makerQuotes();
    Window window =
        new Window(
            found.start(),
            toNanos,
            quotesToEnd - found.quotesBefore(),
            input.makerQuotes() - found.quotesBefore());
    return toNanos < day.terms().untilNanos() ? window : window.unbounded();
  }

  /** Whether the day has the settings and the first positions that the live ledger gave it. */
  private static boolean runsAsItWasPaid(ClusterPast past, BookDay day) {
    if (day.lacksSettings() || past.terms().log().isCorrected(day.period())) {
      return false;
    }
    LedgerStart start = day.terms().start();
    LedgerStart live = past.log.of(day.book()).openingAt(day.period().fromNanos()).orElse(start);
    return start.isSameAs(live)
        || ((start.busts() == null || start.busts().isEmpty())
            && positions(start).equals(positions(live)));
  }

  private static Set<List<Object>> positions(LedgerStart start) {
    BookStore store = Accounting.storeOf(start.state());
    return Stream.of(true, false)
        .flatMap(counted -> Accounting.positions(store, counted, 0).stream())
        .filter(each -> each.quantity() != 0)
        .map(each -> List.<Object>of(each.maker(), each.symbol(), each.quantity(), each.clearing()))
        .collect(Collectors.toSet());
  }

  long fromNanos() {
    return start == null ? Long.MIN_VALUE : start.fromNanos();
  }

  boolean contains(Event event) {
    return event.tsNanos() >= fromNanos() && event.tsNanos() < toNanos;
  }

  /**
   * One that is enough, given what was read of this one. Too few quotes are for the whole day's
   * count to judge, and of a silence at the end the length is not known.
   */
  Window widened(long quotesFound, boolean endsInSilence) {
    return quotesFound < makerQuotes ? WHOLE_DAY : endsInSilence ? unbounded() : this;
  }

  private Window unbounded() {
    return new Window(start, Long.MAX_VALUE, makerQuotesOnwards, makerQuotesOnwards);
  }
}
