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

  /** The checks that need no book. */
  public static Event parse(
      String topic, byte @Nullable [] value, long nowMillis, Duration maxClockSkew) {
    long maxSkewNanos = maxClockSkew.toNanos();
    Event event = EventJson.parse(value);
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
                  Timestamps.format(event.tsNanos())));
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
      throw new BadEventException(RejectReason.OFF_LADDER, offLadder.get());
    }
    return new Accepted(
        event, List.of(book.name()), event instanceof Event.Position && routes.isOfHedge(event));
  }
}
