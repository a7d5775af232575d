package rebateadvisor.app.eventtime;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.input.ordering.BookWatermark;
import rebateadvisor.app.input.ordering.BufferedEvent;
import rebateadvisor.app.input.ordering.EventBuffer;
import rebateadvisor.app.input.ordering.FeedGapDetector;
import rebateadvisor.app.input.ordering.WatermarkReport;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.solver.market.Event;

/**
 * Buffers one book's events as they arrive, and hands them out in event time. It goes as far as the
 * <i>frontier</i>: the book's watermark less the grace period. For the stream thread that runs the
 * book.
 */
final class Sequencer {
  private static final Logger LOG = LoggerFactory.getLogger(Sequencer.class);

  /** Takes the events in time order. */
  interface Receiver {
    /** Whether an event of this time may follow now. */
    boolean isReadyFor(long atNanos);

    long lastMarketNanos();

    /** An event that neither shows the market nor is a maker's, and so earns nothing. */
    void observe(Event event);

    void accept(BufferedEvent next, long nextMarketNanos);

    /** Ends a run, in which it was handed events, or the frontier moved, or neither. */
    void endRun(boolean fed, boolean moved);
  }

  final BookClock clock;
  final BookWatermark watermark = new BookWatermark();
  private final String book;
  private final EventBuffer buffered;

  /** Fails the events of series that are not in the book at their time. */
  private final Predicate<BufferedEvent> counts;

  private final ServiceConfig config;

  Sequencer(
      String book,
      BookClock clock,
      EventBuffer buffered,
      Predicate<BufferedEvent> counts,
      ServiceConfig config) {
    this.book = book;
    this.clock = clock;
    this.buffered = buffered;
    this.config = config;
    this.counts = counts;
  }

  /** Shows {@code left} the events that were waiting before a restart. */
  void open(Consumer<BufferedEvent> left) {
    buffered.open(left.andThen(each -> clock.saw(each.event())));
  }

  void add(long atNanos, PackedEvent packed) {
    buffered.add(atNanos, packed);
    clock.saw(packed.event());
  }

  void follow(WatermarkReport report) {
    watermark.advance(report, clock.latestFeedNanos(), clock.latestNanos);
  }

  /** No more events are expected before this time. */
  long completeNanos() {
    return watermark.marketNanos() - config.grace().toNanos();
  }

  /** Shows the events from this time to the latest market event, until the visitor says no. */
  void peek(long fromNanos, Predicate<BufferedEvent> visitor) {
    buffered.visit(fromNanos, clock.latestMarketNanos + 1, false, visitor);
  }

  /** The events that count, from the frontier to the latest market event. */
  List<BufferedEvent> rest() {
    List<BufferedEvent> rest = new ArrayList<>();
    peek(clock.frontierNanos, each -> !counts.test(each) || rest.add(each));
    return rest;
  }

  /** Whether makers go on quoting into a silence that is too long to be paid. */
  boolean isOverfull() {
    return buffered.size() > config.maxBufferedEvents()
        && watermark.anyNanos() - config.grace().toNanos() - clock.latestMarketNanos
            > config.maxGap().toNanos();
  }

  /** Says whether it got as far as events allow, or to {@code untilNanos}. */
  boolean handOut(long untilNanos, Receiver receiver) {
    if (!isOverfull()) {
      return drain(Math.min(completeNanos(), untilNanos), gapsBefore(completeNanos()), receiver);
    }
    // Waiting for the silence to end would only help a feed that came back with that time's events.
    if (!drain(
        Math.min(clock.latestMarketNanos + 1, untilNanos), gapsBefore(Long.MAX_VALUE), receiver)) {
      return false;
    }
    long silentUntilNanos = Math.min(watermark.anyNanos() - config.grace().toNanos(), untilNanos);
    LOG.warn(
        "Book {}: over max_buffered_events wait for a silent market, so the time up to {} is closed"
            + " unpaid",
        book,
        Timestamps.format(silentUntilNanos));
    return drain(silentUntilNanos, FeedGapDetector.endless(buffered), receiver);
  }

  FeedGapDetector gapsBefore(long completeNanos) {
    return new FeedGapDetector(
        buffered, counts, completeNanos, clock.latestMarketNanos, config.maxGap());
  }

  /**
   * Drops every event. The frontier is kept, so that if the book comes back no time is paid twice.
   */
  void forget() {
    buffered.visit(0, Long.MAX_VALUE, true, dropped -> true);
    clock.frontierNanos = clock.unseenNanos();
  }

  private boolean drain(long limitNanos, FeedGapDetector gaps, Receiver receiver) {
    long fromNanos = clock.frontierNanos;
    if (limitNanos <= fromNanos) {
      return true;
    }
    AtomicBoolean fed = new AtomicBoolean();
    AtomicBoolean inSilence = new AtomicBoolean();
    boolean all =
        buffered.visit(
            0,
            limitNanos,
            true,
            next -> {
              // A store that was away for long may have missed that earlier ones were dropped.
              if (next.atNanos() < fromNanos || !counts.test(next)) {
                return true;
              }
              clock.frontierNanos = next.atNanos();
              if (!receiver.isReadyFor(next.atNanos())) {
                return false;
              }
              if (next.event().showsMarket() || next.event() instanceof Event.OfMaker) {
                long nextMarketNanos = gaps.nextMarketNanos(next, receiver.lastMarketNanos());
                if (nextMarketNanos == FeedGapDetector.UNCERTAIN) {
                  inSilence.setPlain(true);
                  return false;
                }
                receiver.accept(next, nextMarketNanos);
              } else {
                receiver.observe(next.event());
              }
              fed.setPlain(true);
              return true;
            });
    if (all) {
      clock.frontierNanos = limitNanos;
    }
    receiver.endRun(fed.get(), clock.frontierNanos > fromNanos);
    return all || inSilence.get();
  }
}
