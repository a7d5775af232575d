package rebateadvisor.app.ledger.settle;

import java.time.Duration;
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
 */
record Window(@Nullable LedgerStart start, long toNanos) {
  static final Window WHOLE_DAY = new Window(null, Long.MAX_VALUE);

  /** A checkpoint is written no earlier than this before its own time. */
  private static final Duration EARLY = Duration.ofHours(1);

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
    LedgerStart start =
        fromNanos > period.fromNanos() && runsAsItWasPaid(past, day)
            ? Checkpoints.latest(
                    past.topics, day.book(), period.from().minus(EARLY), fromNanos, untied)
                .orElse(null)
            : null;
    return new Window(start, toNanos < day.terms().untilNanos() ? toNanos : Long.MAX_VALUE);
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

  /** The same start, with all that follows. */
  Window unbounded() {
    return new Window(start, Long.MAX_VALUE);
  }
}
