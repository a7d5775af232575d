package rebateadvisor.app.ledger.settle;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.DayInput;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.ledger.past.BookEvents;
import rebateadvisor.app.ledger.past.RecordedBooks;
import rebateadvisor.app.ledger.past.Settlement;
import rebateadvisor.app.ledger.topic.Archive;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.feed.StandingQuotes;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * Gathers the events that some books' day needs: from the input topics, from files, or from the
 * archive of an earlier settlement.
 */
final class DayEvents implements AutoCloseable {
  /** A bust may come on the UTC day after its fill. */
  private static final Duration BUSTS_AFTER = Duration.ofDays(2);

  private final ClusterPast past;
  private final InputExtent extent;
  private final boolean mayBeTrimmed;
  private final Map<String, BookDay> days = new TreeMap<>();
  private final RecordedBooks recorded;
  private final Map<String, Window> windows = new HashMap<>();

  /** By book, the first market event after the day, which tells how long the last silence was. */
  private final Map<String, PackedEvent> nextMarket = new HashMap<>();

  /** By book, which events of the topics are wanted, where others come from elsewhere. */
  private final Map<String, BiPredicate<Event, ConsumerRecord<String, byte[]>>> wantedByBook =
      new HashMap<>();

  private final Map<String, Long> makerQuotesByBook = new HashMap<>();
  private final Set<String> booksWithNoMakerInFiles = new HashSet<>();

  /** The days of the fills and busts that came after a later day's start was recorded. */
  private final SortedSet<LocalDate> stragglers = new TreeSet<>();

  /** {@code mayBeTrimmed} says that the operator vouches that no deleted record matters. */
  DayEvents(ClusterPast past, List<BookDay> books, boolean mayBeTrimmed) {
    this.past = past;
    this.mayBeTrimmed = mayBeTrimmed;
    extent = new InputExtent(past);
    books.forEach(day -> days.put(day.book(), day));
    recorded =
        past.recorded(books.stream().collect(Collectors.toMap(BookDay::book, BookDay::terms)));
  }

  /** Narrows what {@link #readTopics} gives of a book. Its day must start where the window does. */
  void limit(String book, Window window) {
    windows.put(book, window);
  }

  private Window window(String book) {
    return windows.getOrDefault(book, Window.WHOLE_DAY);
  }

  BookEvents of(String book) {
    return recorded.of(book);
  }

  /** As far as its events reach. */
  BookDay day(String book) {
    return requireNonNull(days.get(book));
  }

  /** Whether time went on accruing after the last that these events cover. */
  boolean goesOn(String book) {
    PackedEvent next = nextMarket.get(book);
    return next != null
        && next.event().tsNanos() - day(book).terms().untilNanos()
            <= StandingQuotes.NIGHT.toNanos();
  }

  Map<String, Long> inputEnds() {
    return extent.ends();
  }

  /**
   * Takes the day from files. The topics still give what lies between a book's start and its day,
   * unless the files reach back there, and the next day's busts.
   */
  void readFiles(EventFiles files) {
    recorded.read(
        files,
        (book, event) ->
            event.tsNanos() >= day(book).terms().start().fromNanos() && isDue(book, event));
    days.forEach(
        (book, day) -> {
          if (of(book).makerEvents() == 0) {
            booksWithNoMakerInFiles.add(book);
          }
          long filesFromNanos = Math.min(of(book).earliestNanos(), day.period().fromNanos());
          wantedByBook.put(
              book,
              (event, record) ->
                  event.tsNanos() < filesFromNanos
                      || ((event instanceof Event.Bust || event instanceof Event.Fill)
                          && event.tsNanos() >= day.period().toNanos()));
        });
  }

  /**
   * Takes each settled day from the archive, if files had replaced the topics or these no longer
   * hold it. The topics then add what has come since.
   */
  void readArchivesIfNeeded() {
    for (BookDay day : List.copyOf(days.values())) {
      Optional<String> loss = extent.lossSince(day.terms().start().fromNanos());
      if (day.settled() != null && (day.settled().fromFiles() || loss.isPresent())) {
        readArchive(day.untilSettled(), day.settled(), loss);
      }
    }
  }

  private void readArchive(BookDay day, Settlement settled, Optional<String> loss) {
    long fromNanos = day.terms().start().fromNanos();
    long archivedFromNanos = settled.terms().start().fromNanos();
    Optional<String> lost =
        fromNanos < archivedFromNanos
            ? loss
            : extent.lossAfter(settled).filter(any -> day.revision() > settled.revision());
    if (lost.isPresent() && !mayBeTrimmed && !settled.fromFiles()) {
      throw new InvalidInputException(
          "%s of %s is stale, but %s, so events that its archive lacks may be gone; settle it from its files, or add --allow-trimmed to use the archive and what the topics still hold"
              .formatted(day.date(), day.book(), lost.get()));
    }
    days.put(day.book(), day);
    EventArchive.read(
        new Archive(past.topics),
        settled,
        packed -> {
          Event event = packed.event();
          if (event.tsNanos() >= fromNanos
              ? isDue(day.book(), event)
              : event instanceof Event.Position) {
            of(day.book()).add(packed);
          }
        });
    wantedByBook.put(
        day.book(),
        (event, record) ->
            InputExtent.cameAfter(settled, record)
                || (event.tsNanos() >= fromNanos && event.tsNanos() < archivedFromNanos));
  }

  /**
   * Call it last. It refuses a day that comes from the topics alone, unless they hold all of it.
   */
  void readTopics() {
    List<BookDay> fromTopics =
        days.values().stream().filter(day -> !wantedByBook.containsKey(day.book())).toList();
    fromTopics.forEach(day -> refuse(day, extent.lossSince(day.terms().start().fromNanos())));
    new PastInput(past, extent)
        .read(
            days.values(), days.keySet().stream().map(this::window).toList(), recorded, this::take);
    nextMarket.forEach((book, packed) -> of(book).add(packed));
    for (BookDay day : fromTopics) {
      long taken =
          past.records
              .inputs(day.book(), day.period().fromNanos(), day.period().toNanos())
              .filter(
                  each ->
                      each.fromNanos() >= day.period().fromNanos()
                          && each.toNanos() <= day.period().toNanos())
              .mapToLong(DayInput::makerQuotes)
              .sum();
      long found = makerQuotes(day.book());
      if (found < taken && window(day.book()).equals(Window.WHOLE_DAY)) {
        refuse(
            day,
            Optional.of(
                "%s holds %s of the %s makers' quotes that the ledger of %s took, as if it had been compacted"
                    .formatted(Topics.MAKERS, found, taken, day.book())));
      }
    }
  }

  long makerQuotes(String book) {
    return makerQuotesByBook.getOrDefault(book, 0L);
  }

  private void refuse(BookDay day, Optional<String> loss) {
    if (loss.isPresent() && !mayBeTrimmed) {
      throw new InvalidInputException(
          "%s, so events of %s may be gone; give the day's files, or if nothing from %s on was lost, add --allow-trimmed"
              .formatted(
                  loss.get(), day.date(), Timestamps.format(day.terms().start().fromNanos())));
    }
  }

  /** Whether files were read, and had no maker's event for the book, whatever the topics added. */
  boolean filesLackMakers(String book) {
    return booksWithNoMakerInFiles.contains(book);
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>(recorded.warnings());
    if (!stragglers.isEmpty()) {
      warnings.add(
          "the positions that this starts from lack late fills or busts; to mend that, settle "
              + stragglers.first());
    }
    return warnings;
  }

  private void take(String book, PackedEvent packed, ConsumerRecord<String, byte[]> record) {
    Event event = packed.event();
    if (!window(book).contains(event)) {
      return;
    }
    BookDay day = day(book);
    if (event instanceof Event.MakerQuote
        && day.period().contains(Instant.EPOCH.plusNanos(event.tsNanos()))) {
      makerQuotesByBook.merge(book, 1L, Long::sum);
    }
    if (!wantedByBook.getOrDefault(book, (any, anywhere) -> true).test(event, record)) {
      return;
    }
    LedgerStart start = day.terms().start();
    if (event.tsNanos() >= start.fromNanos()) {
      if (isDue(book, event)) {
        of(book).add(packed);
      }
    } else if (record.timestamp() > start.writtenMillis() && event instanceof Event.Position) {
      // Such as the evening's position from clearing, sent in the morning.
      of(book).add(packed);
    } else if (record.timestamp() > start.writtenMillis()
        && (event instanceof Event.Fill || event instanceof Event.Bust)) {
      stragglers.add(past.terms().days(book).dayOf(event.tsNanos()));
    }
  }

  private boolean isDue(String book, Event event) {
    long untilNanos = day(book).terms().untilNanos();
    if (event.tsNanos() > untilNanos
        && event.showsMarket()
        && (!nextMarket.containsKey(book)
            || event.tsNanos() < nextMarket.get(book).event().tsNanos())) {
      nextMarket.put(book, PackedEvent.of(event));
    }
    boolean soonAfter =
        event.tsNanos() > untilNanos && event.tsNanos() - untilNanos < BUSTS_AFTER.toNanos();
    if (soonAfter && event instanceof Event.Fill fill && fill.id() != null) {
      of(book).addLater(fill);
    }
    return event.tsNanos() <= untilNanos || (soonAfter && event instanceof Event.Bust);
  }

  @Override
  public void close() {
    recorded.close();
  }
}
