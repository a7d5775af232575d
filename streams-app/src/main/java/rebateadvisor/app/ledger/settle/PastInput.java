package rebateadvisor.app.ledger.settle;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.InputLines;
import rebateadvisor.app.input.InputValidator;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.input.topic.InputMark;
import rebateadvisor.app.kafka.OffsetRange;
import rebateadvisor.app.kafka.RestoredInput;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.past.RecordedBooks;
import rebateadvisor.app.ledger.past.SecondCore;
import rebateadvisor.app.models.catalog.Routes;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.feed.EventAdmission;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;

/**
 * Reads some books' day from the input topics, checked and mended as the service does it. For one
 * use.
 */
final class PastInput {
  /** An event or a checkpoint is sent no earlier than this before its own time. */
  static final Duration EARLY = Duration.ofHours(1);

  /** Takes an event from a topic. */
  interface Sent {
    void accept(String book, PackedEvent packed, ConsumerRecord<String, byte[]> record);
  }

  private final ClusterPast past;
  private final List<TopicStore.Span> spans;

  PastInput(ClusterPast past, InputExtent extent) {
    this.past = past;
    spans = extent.spans();
  }

  /** Looks for a market event that lies between how far its book's ledger has got and the end. */
  Optional<String> unreadBefore(Function<String, Long> endNanosOfBook) {
    Routes routes = ClusterPast.routes(past.topics);
    Map<String, Long> reachedByBook = new HashMap<>();
    for (Book book : routes.books()) {
      LedgerStatus status = past.records.ledgers().get(book.name());
      long accruedNanos = past.accruedToNanos(book.name(), past.records);
      if (accruedNanos < endNanosOfBook.apply(book.name())) {
        // A ledger that has written ahead has also passed over the events that earn nothing.
        boolean ahead = status != null && accruedNanos % Accrual.LENGTH.toNanos() != 0;
        reachedByBook.put(
            book.name(),
            ahead ? Math.max(accruedNanos, requireNonNull(status).eventNanos()) : accruedNanos);
      }
    }
    InputValidator intake = new InputValidator(routes, ServiceConfig.defaults()::maxClockSkew);
    NavigableMap<String, Long> unread = new TreeMap<>();
    for (TopicStore.Span span : spans) {
      if (!reachedByBook.isEmpty() && span.partition().topic().equals(Topics.MARKET)) {
        Instant sentFrom =
            Instant.EPOCH.plusNanos(Collections.min(reachedByBook.values())).minus(EARLY);
        past.topics.read(
            span.between(past.topics.offsetAt(span, sentFrom), span.to()),
            eachEvent(
                (record, json) -> {
                  try {
                    InputValidator.Accepted found =
                        intake.check(record.topic(), json, record.timestamp());
                    long tsNanos = found.event().tsNanos();
                    for (String book : found.books()) {
                      if (found.event().showsMarket()
                          && tsNanos > reachedByBook.getOrDefault(book, Long.MAX_VALUE)
                          && tsNanos < endNanosOfBook.apply(book)) {
                        unread.merge(book, tsNanos, Math::max);
                      }
                    }
                  } catch (BadEventException reportedByTheService) {
                    // The ledger passes over it too.
                  }
                }));
      }
    }
    return Optional.ofNullable(unread.firstEntry())
        .map(
            first ->
                "the ledger of %s has got to %s, but %s has its events up to %s"
                    .formatted(
                        first.getKey(),
                        Timestamps.format(requireNonNull(reachedByBook.get(first.getKey()))),
                        Topics.MARKET,
                        Timestamps.format(first.getValue())));
  }

  /** Hands over the events that the days may need, each with its book. */
  void read(Collection<BookDay> days, List<Window> windows, RecordedBooks recorded, Sent sent) {
    long fromNanos =
        days.stream().mapToLong(day -> day.terms().start().fromNanos()).min().orElseThrow();
    Map<String, EventAdmission> stampsByBook = new HashMap<>();
    for (BookDay day : days) {
      ServiceConfig config = configOf(day);
      stampsByBook.put(
          day.book(), new EventAdmission(config.grace(), config.maxClockSkew(), any -> true));
    }
    Duration skew = configOf(days.iterator().next()).maxClockSkew();
    Instant sentFrom = Instant.EPOCH.plusNanos(fromNanos).minus(EARLY).minus(skew);

    BiConsumer<PackedEvent, ConsumerRecord<String, byte[]>> take =
        (packed, record) -> {
          for (String book : recorded.booksOf(packed.event())) {
            Event mended =
                requireNonNull(stampsByBook.get(book)).mend(packed.event(), record.timestamp());
            if (mended != null) {
              sent.accept(book, packed.as(mended), record);
            }
          }
        };
    SecondCore.behind(
        (Consumer<Line> out) -> readLines(sentFrom, windows, skew, out),
        line -> line.parse(skew),
        parsed -> {
          try {
            Optional.ofNullable(parsed.packed)
                .ifPresent(packed -> take.accept(packed, parsed.record));
          } catch (BadEventException offItsBooksLadder) {
            Optional.ofNullable(inPlaceOf(offItsBooksLadder, parsed.record, skew))
                .ifPresent(packed -> take.accept(packed, parsed.record));
          }
        });
  }

  private void readLines(
      Instant sentFrom, List<Window> windows, Duration skew, Consumer<Line> out) {
    // A stamp may be mended by this much, and the market's clock is learnt from earlier events.
    long marginNanos = skew.toNanos();
    long earliestNanos = windows.stream().mapToLong(Window::fromNanos).min().orElseThrow();
    long latestNanos = windows.stream().mapToLong(Window::toNanos).max().orElseThrow();
    Map<String, List<InputMark>> marks =
        windows.contains(Window.WHOLE_DAY) ? Map.of() : InputMark.read(past.topics, sentFrom);
    for (TopicStore.Span span : spans) {
      List<OffsetRange> ranges =
          InputMark.ranges(
              marks.getOrDefault(span.partition().toString(), List.of()),
              Math.max(0, earliestNanos) - marginNanos,
              Math.min(latestNanos, Long.MAX_VALUE - marginNanos) + marginNanos);
      past.topics.read(
          span.between(past.topics.offsetAt(span, sentFrom), span.to()),
          ranges,
          OffsetRange.NEAR_OFFSETS,
          eachEvent((record, json) -> out.accept(new Line(record, json))));
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Line(ConsumerRecord<String, byte[]> record, byte @Nullable [] json) {
    Parsed parse(Duration skew) {
      if (RestoredInput.FOR_ADVICE.marks(record.headers())) {
        return new Parsed(record, null);
      }
      try {
        return new Parsed(
            record,
            PackedEvent.pack(
                InputValidator.parse(record.topic(), json, record.timestamp(), skew),
                requireNonNull(json)));
      } catch (BadEventException reportedByTheService) {
        return new Parsed(record, inPlaceOf(reportedByTheService, record, skew));
      }
    }
  }

  /** {@code packed} is null if nothing counts. */
  private record Parsed(ConsumerRecord<String, byte[]> record, @Nullable PackedEvent packed) {}

  private static @Nullable PackedEvent inPlaceOf(
      BadEventException problem, ConsumerRecord<String, byte[]> record, Duration skew) {
    Event withdrawal =
        InputValidator.withdrawal(
            problem, record.topic(), record.timestamp(), record.timestamp(), skew);
    return withdrawal == null ? null : PackedEvent.of(withdrawal);
  }

  private static Consumer<ConsumerRecord<String, byte[]>> eachEvent(
      BiConsumer<ConsumerRecord<String, byte[]>, byte @Nullable []> reader) {
    return record -> InputLines.of(record.value()).forEach(json -> reader.accept(record, json));
  }

  private ServiceConfig configOf(BookDay day) {
    return past.terms().log().config(day.terms().settingsAt(day.period().fromNanos()));
  }
}
