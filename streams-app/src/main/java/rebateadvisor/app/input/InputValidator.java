package rebateadvisor.app.input;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.catalog.Routes;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.events.RejectReason;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.feed.StandingQuotes;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.Spreads;
import rebateadvisor.solver.model.Book;

/**
 * Parses an input record, checks it against the clock and its book's tick ladder, and finds its
 * book. The routers of both streams call it, so they accept the same events. It has no state, and
 * any stream thread may call it.
 */
public record InputValidator(Routes routes, Supplier<Duration> maxClockSkew) {
  /**
   * An event that passed, and the books in service that it concerns: at most one, but for a {@code
   * cancel_all}.
   */
  public record Accepted(Event event, List<String> books, boolean ofHedge) {}

  /** Throws {@link BadEventException} for a record that must be rejected. */
  public Accepted check(String topic, byte @Nullable [] value, long nowMillis) {
    return route(routes, parse(topic, value, nowMillis, maxClockSkew.get()));
  }

  /** What counts in place of a record that {@link #check} has rejected; null if nothing does. */
  public @Nullable Accepted inPlaceOf(
      BadEventException problem, String topic, long sentMillis, long nowMillis) {
    Event withdrawal = withdrawal(problem, topic, sentMillis, nowMillis, maxClockSkew.get());
    return withdrawal == null ? null : route(routes, withdrawal);
  }

  /**
   * The end of a maker's quote that a rejected record stands for. One from the future counts from
   * when it was sent.
   */
  public static @Nullable Event withdrawal(
      BadEventException problem,
      String topic,
      long sentMillis,
      long nowMillis,
      Duration maxClockSkew) {
    Event.MakerQuote withdrawal = problem.withdrawal();
    // Whoever may write to the market's topic must not be able to end a maker's quote.
    if (withdrawal == null || !Topics.of(withdrawal).equals(topic)) {
      return null;
    }
    return withdrawal.tsNanos() - TimeUnit.MILLISECONDS.toNanos(nowMillis) <= maxClockSkew.toNanos()
        ? withdrawal
        : StandingQuotes.emptied(
            withdrawal,
            Math.max(
                Timestamps.EARLIEST_NANOS,
                TimeUnit.MILLISECONDS.toNanos(Math.min(sentMillis, nowMillis))));
  }

  /** The checks that need no book. */
  public static Event parse(
      String topic, byte @Nullable [] value, long nowMillis, Duration maxClockSkew) {
    long maxSkewNanos = maxClockSkew.toNanos();
    Event event;
    try {
      event = EventJson.parse(value);
    } catch (BadEventException problem) {
      throw InputLines.explain(problem, value);
    }
    if (!Topics.of(event).equals(topic)) {
      throw new BadEventException(
          RejectReason.WRONG_TOPIC, "this type of event belongs on " + Topics.of(event));
    }
    // Advice keeps the newest time, so one event from the future
    // would silence its option until then.
    long nowNanos = TimeUnit.MILLISECONDS.toNanos(nowMillis);
    if (event.tsNanos() - nowNanos > maxSkewNanos) {
      throw new BadEventException(
          RejectReason.FUTURE,
          "ts must be at most %s s ahead of the clock (%s), but is %s"
              .formatted(
                  TimeUnit.NANOSECONDS.toSeconds(maxSkewNanos),
                  Timestamps.format(nowNanos),
                  Timestamps.format(event.tsNanos())),
          event);
    }
    return event;
  }

  /** The checks against its book. */
  public static Accepted route(Routes routes, Event event) {
    if (event instanceof Event.CancelAll cancel) {
      return new Accepted(event, routes.booksOf(cancel), false);
    }
    Book book = routes.bookOf(event);
    if (book == null) {
      return new Accepted(event, List.of(), false);
    }
    Optional<String> offLadder = Spreads.offLadder(event, book.ladder());
    if (offLadder.isPresent()) {
      throw new BadEventException(RejectReason.OFF_LADDER, offLadder.get(), event);
    }
    return new Accepted(
        event, List.of(book.name()), event instanceof Event.Position && routes.isOfHedge(event));
  }
}
