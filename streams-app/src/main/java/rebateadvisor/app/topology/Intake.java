package rebateadvisor.app.topology;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.broker.Topics;
import rebateadvisor.app.catalog.Routes;
import rebateadvisor.precompute.marketdata.BadEventException;
import rebateadvisor.precompute.marketdata.EventJson;
import rebateadvisor.precompute.marketdata.RejectReason;
import rebateadvisor.precompute.marketdata.Timestamps;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.Spreads;
import rebateadvisor.solver.model.Book;

/** Checks an input record and finds its book. */
final class Intake {
  private final Routes routes;
  private final long maxSkewNanos;

  /** An event that passed; {@code book} is null if it concerns none in service. */
  record Accepted(Event event, @Nullable String book) {}

  Intake(Routes routes, Duration maxClockSkew) {
    this.routes = routes;
    maxSkewNanos = maxClockSkew.toNanos();
  }

  /** Throws {@link BadEventException} for a record that must be rejected. */
  Accepted check(String topic, byte @Nullable [] value, long nowMillis) {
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
    Book book = routes.bookOf(event);
    if (book == null) {
      return new Accepted(event, null);
    }
    Optional<String> offLadder = Spreads.offLadder(event, book.ladder());
    if (offLadder.isPresent()) {
      throw new BadEventException(RejectReason.OFF_LADDER, offLadder.get());
    }
    return new Accepted(event, book.name());
  }
}
