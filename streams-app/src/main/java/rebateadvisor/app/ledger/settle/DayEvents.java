package rebateadvisor.app.ledger.settle;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.ledger.past.BookEvents;
import rebateadvisor.app.ledger.past.RecordedBooks;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.solver.market.Event;

/** Gathers the events that some books' day needs, from the input topics or from files. */
final class DayEvents implements AutoCloseable {
  /** A bust may come on the UTC day after its fill. */
  private static final Duration BUSTS_AFTER = Duration.ofDays(2);

  private final ClusterPast past;
  private final Map<String, BookDay> days = new TreeMap<>();
  private final RecordedBooks recorded;

  /** By book, the first market event after the day, which tells how long the last silence was. */
  private final Map<String, PackedEvent> nextMarket = new HashMap<>();

  private final Set<String> booksWithNoMakerInFiles = new HashSet<>();
  private long stragglers;

  DayEvents(ClusterPast past, List<BookDay> books) {
    this.past = past;
    books.forEach(day -> days.put(day.book(), day));
    recorded =
        past.recorded(books.stream().collect(Collectors.toMap(BookDay::book, BookDay::terms)));
  }

  BookEvents of(String book) {
    return recorded.of(book);
  }

  void readTopics(boolean mayBeTrimmed) {
    past.readTopics(List.copyOf(days.values()), recorded, mayBeTrimmed, this::takeSent);
    addNextMarket();
  }

  /**
   * The topics still give what lies between a book's start and its day, unless the files reach back
   * there, and the next day's busts.
   */
  void readFiles(EventFiles files) {
    recorded.read(
        files,
        (book, event) ->
            event.tsNanos() >= day(book).terms().start().fromNanos() && isDue(book, event));
    days.keySet().stream()
        .filter(book -> of(book).makerEvents() == 0)
        .forEach(booksWithNoMakerInFiles::add);
    Map<String, Long> fileFromNanos = new HashMap<>();
    days.forEach(
        (book, day) ->
            fileFromNanos.put(book, Math.min(of(book).earliestNanos(), day.period().fromNanos())));
    past.readTopics(
        List.copyOf(days.values()),
        recorded,
        true,
        (book, packed, sentMillis) -> {
          long tsNanos = packed.event().tsNanos();
          if (tsNanos < requireNonNull(fileFromNanos.get(book))
              || (packed.event() instanceof Event.Bust
                  && tsNanos >= day(book).period().toNanos())) {
            takeSent(book, packed, sentMillis);
          }
        });
    addNextMarket();
  }

  /** Whether files were read, and had no maker's event for the book, whatever the topics added. */
  boolean filesLackMakers(String book) {
    return booksWithNoMakerInFiles.contains(book);
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>(recorded.warnings());
    if (stragglers > 0) {
      warnings.add(
          "fills and busts of an earlier day that came after this day's start was recorded: %s. Settle that day, and then this one again"
              .formatted(stragglers));
    }
    return warnings;
  }

  private void takeSent(String book, PackedEvent packed, long sentMillis) {
    Event event = packed.event();
    LedgerStart start = day(book).terms().start();
    if (event.tsNanos() >= start.fromNanos()) {
      if (isDue(book, event)) {
        of(book).add(packed);
      }
    } else if (sentMillis > start.writtenMillis() && event instanceof Event.Position) {
      // Such as the evening's position from clearing, sent in the morning.
      of(book).add(packed);
    } else if (sentMillis > start.writtenMillis()
        && (event instanceof Event.Fill || event instanceof Event.Bust)) {
      stragglers++;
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
    return event.tsNanos() <= untilNanos
        || (event instanceof Event.Bust && event.tsNanos() - untilNanos < BUSTS_AFTER.toNanos());
  }

  private void addNextMarket() {
    nextMarket.forEach((book, packed) -> of(book).add(packed));
  }

  private BookDay day(String book) {
    return requireNonNull(days.get(book));
  }

  @Override
  public void close() {
    recorded.close();
  }
}
