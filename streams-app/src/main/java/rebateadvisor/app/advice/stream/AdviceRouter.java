package rebateadvisor.app.advice.stream;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.BookBatches;
import rebateadvisor.app.input.InputLines;
import rebateadvisor.app.input.InputValidator;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.input.topic.ParkedEvents;
import rebateadvisor.app.input.topic.ParkingAllowance;
import rebateadvisor.app.kafka.ArrivalTime;
import rebateadvisor.app.kafka.PollMerger;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.solver.market.Event;

/** Keys good input by its book, and turns bad input into rejects. */
final class AdviceRouter extends ContextualProcessor<byte[], byte[], byte[], AdviceRouter.Checked> {
  private static final Logger LOG = LoggerFactory.getLogger(AdviceRouter.class);

  /** A venue may list far more books than are served, so each is logged once, and only so many. */
  private static final int MAX_UNKNOWN_BOOKS = 100;

  private static final byte[] NO_KEY = {};

  private final Set<String> unknownBooks = new HashSet<>();
  private final InputValidator intake;
  private final ServiceConfig config;
  private final AdviceMetrics metrics;
  private final ParkingAllowance allowance;

  /** What became of an input record. */
  sealed interface Checked {}

  record Routed(String book, List<BookBatches.Batched> events) implements Checked {}

  /** The reason is in the record's headers. */
  @SuppressWarnings("ArrayRecordComponent") // Passed along, never compared.
  record Rejected(byte @Nullable [] original) implements Checked {}

  AdviceRouter(InputValidator intake, ServiceConfig config, AdviceMetrics metrics) {
    this.intake = intake;
    this.config = config;
    this.metrics = metrics;
    allowance = new ParkingAllowance(config.partitions());
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    BookBatches batches =
        new BookBatches(batch -> send(batch.book(), batch.events(), batch.sentMillis()));
    for (ConsumerRecord<byte[], byte[]> input :
        PollMerger.recordsIn(record, context().recordMetadata().orElseThrow())) {
      List<byte @Nullable []> lines = InputLines.of(input.value());
      for (int line = 0; line < lines.size(); line++) {
        route(input, lines.get(line), lines.size() == 1 ? 0 : line + 1, batches);
      }
    }
    batches.flush();
  }

  /** {@code line} is the event's place in a bundle, from 1, or 0 if it is the whole record. */
  private void route(
      ConsumerRecord<byte[], byte[]> origin,
      byte @Nullable [] json,
      int line,
      BookBatches batches) {
    long nowMillis = context().currentSystemTimeMs();
    long sentMillis = ArrivalTime.of(origin, nowMillis);
    InputValidator.Accepted accepted;
    try {
      accepted = intake.check(origin.topic(), json, nowMillis);
      count(accepted);
    } catch (BadEventException problem) {
      metrics.rejected(problem.reason());
      Record<byte[], byte[]> reject = Rejects.of(origin, json, line, problem, nowMillis);
      context().forward(reject.withValue(new Rejected(reject.value())));
      accepted = intake.inPlaceOf(problem, origin.topic(), sentMillis, nowMillis);
    }
    if (accepted == null) {
      return;
    }
    Event event = accepted.event();
    boolean known = !accepted.books().isEmpty();
    PackedEvent needed = forAdvice(PackedEvent.pack(event, requireNonNull(json)), origin, line);
    if (needed == null) {
      return;
    }
    if (event instanceof Event.CancelAll) {
      batches.flush();
    }
    if (event instanceof Event.CancelAll || (!known && allowance.allows(sentMillis))) {
      send(ParkedEvents.KEY, BookBatches.Batched.alone(needed), sentMillis);
    } else if (known) {
      batches.add(
          accepted.books().get(0),
          accepted.ofHedge() ? ofHedge(needed, config) : needed,
          sentMillis,
          origin.offset());
    }
  }

  private void count(InputValidator.Accepted accepted) {
    if (!accepted.books().isEmpty()) {
      metrics.accepted(accepted.event());
      return;
    }
    metrics.skipped.increment();
    if (accepted.event() instanceof Event.Listing listing
        && unknownBooks.size() < MAX_UNKNOWN_BOOKS
        && unknownBooks.add(listing.book())) {
      LOG.warn(
          "Skipping listings for {}, which is no book in service",
          BadEventException.shown(listing.book()));
    }
  }

  private void send(String book, List<BookBatches.Batched> events, long sentMillis) {
    context().forward(new Record<>(NO_KEY, new Routed(book, events), sentMillis));
  }

  /** Null for an event that advice has no use for. */
  private @Nullable PackedEvent forAdvice(
      PackedEvent packed, ConsumerRecord<?, ?> origin, int line) {
    Event event = packed.event();
    boolean ofQuotes = event instanceof Event.MakerQuote || event instanceof Event.CancelAll;
    boolean ofFills = event instanceof Event.Fill || event instanceof Event.Bust;
    boolean needsQuotes = config.feedIncludesMakers() || config.ledger().makersCompete();
    boolean needsFills =
        config.ledger().positionsFromFills()
            || (needsQuotes && config.ledger().fillsReduceQuotes());
    if (event instanceof Event.Listing || (ofQuotes && !needsQuotes) || (ofFills && !needsFills)) {
      return null;
    }
    if (event instanceof Event.Fill fill && fill.id() == null) {
      // Advice may be sent a record twice, and must count it once.
      return PackedEvent.of(
          new Event.Fill(
              fill.tsNanos(),
              fill.maker(),
              fill.symbol(),
              fill.side(),
              fill.priceNanos(),
              fill.size(),
              "@" + origin.partition() + ":" + origin.offset() + (line == 0 ? "" : ":" + line)));
    }
    return packed;
  }

  /**
   * A hedge instrument has no fills here, so the maker's word for its position stands, unless only
   * clearing's counts.
   */
  static PackedEvent ofHedge(PackedEvent packed, ServiceConfig config) {
    if (packed.event() instanceof Event.Position hedge
        && config.ledger().positionsFromFills()
        && config.ledger().trustsHedges()) {
      return PackedEvent.of(
          new Event.Position(
              hedge.tsNanos(), hedge.maker(), hedge.symbol(), hedge.quantity(), true));
    }
    return packed;
  }
}
