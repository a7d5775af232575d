package rebateadvisor.app.ledger.settle;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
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
import java.util.function.Predicate;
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
import rebateadvisor.app.ledger.past.Settlement;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.models.catalog.Routes;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.feed.EventAdmission;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;

/**
 * Reads some books' day from the input topics, checked and mended as the service does it, and says
 * whether the topics still hold all of it. For one use.
 */
final class PastInput {
  /** An event or a checkpoint is sent no earlier than this before its own time. */
  static final Duration EARLY = Duration.ofHours(1);

  /** Enough to pass transactions' markers and bad records. */
  private static final int FIRST_RECORDS = 10;

  /** Takes an event from a topic. */
  interface Sent {
    void accept(String book, PackedEvent packed, ConsumerRecord<String, byte[]> record);
  }

  private final ClusterPast past;
  private final List<TopicStore.Span> spans = new ArrayList<>();
  private @Nullable String unsafe;

  PastInput(ClusterPast past) {
    this.past = past;
    for (String topic : Topics.INPUTS) {
      if (!past.topics.exists(topic)) {
        unsafe = "there is no topic " + topic + ", or it is hidden from this user";
        continue;
      }
      spans.addAll(past.topics.spans(topic));
      if (past.topics.isCompacted(topic)) {
        unsafe = topic + " is compacted, so it keeps only the newest event of each key";
      }
    }
  }

  /** By partition, the offset up to which it is read. */
  Map<String, Long> ends() {
    Map<String, Long> ends = new TreeMap<>();
    spans.forEach(span -> ends.put(span.partition().toString(), span.to()));
    return ends;
  }

  /**
   * Why events from this time on may be gone, which would look like time not quoted. Empty if none
   * can be.
   */
  Optional<String> lossSince(long fromNanos) {
    return loss(span -> span.from() > 0 && firstNanos(span) >= fromNanos)
        .or(
            () ->
                fromNanos < restoredFromNanos()
                    ? Optional.of(
                        "the restored topics have the events only from "
                            + Timestamps.format(restoredFromNanos()))
                    : Optional.empty());
  }

  long wholeFromNanos() {
    return unsafe != null
        ? Long.MAX_VALUE
        : spans.stream()
            .filter(span -> span.from() > 0)
            .mapToLong(span -> Math.min(firstNanos(span), past.reachedNanos()) + 1)
            .reduce(restoredFromNanos(), Math::max);
  }

  private long restoredFromNanos() {
    TermsEntry.Restoration restore = past.terms().log().restoration();
    return restore == null ? 0 : restore.inputFromNanos();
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

  /** The same for the records that came after a settlement had read the topics. */
  Optional<String> lossAfter(Settlement settled) {
    Map<String, Long> read = settled.inputEnds();
    return loss(
        span -> span.from() > read.getOrDefault(span.partition().toString(), Long.MAX_VALUE));
  }

  private Optional<String> loss(Predicate<TopicStore.Span> trimmed) {
    return Optional.ofNullable(unsafe)
        .or(() -> spans.stream().filter(trimmed).findFirst().map(PastInput::lost));
  }

  static boolean cameAfter(Settlement settled, ConsumerRecord<String, byte[]> record) {
    return record.offset()
        >= settled
            .inputEnds()
            .getOrDefault(record.topic() + "-" + record.partition(), Long.MAX_VALUE);
  }

  private static String lost(TopicStore.Span span) {
    return "partition %s of %s has lost its records before offset %s"
        .formatted(span.partition().partition(), span.partition().topic(), span.from());
  }

  private long firstNanos(TopicStore.Span span) {
    List<Long> stamps = new ArrayList<>();
    past.topics.read(
        span.between(span.from(), Math.min(span.to(), span.from() + FIRST_RECORDS)),
        record -> {
          try {
            stamps.add(EventJson.parse(InputLines.of(record.value()).get(0)).tsNanos());
          } catch (BadEventException passedOver) {
            /* It says nothing of the time. */
          }
        });
    return stamps.isEmpty() ? Long.MAX_VALUE : stamps.get(0);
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
