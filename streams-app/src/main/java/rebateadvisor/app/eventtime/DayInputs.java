package rebateadvisor.app.eventtime;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.input.ordering.BufferedEvent;
import rebateadvisor.app.ledger.DayInput;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.terms.Days;
import rebateadvisor.app.ledger.topic.Checkpoints;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.solver.market.Event;

/**
 * Keeps the {@link DayInput} of each of one book's recent days, and writes those that have changed.
 */
final class DayInputs {
  private static final StoredJson<Day[]> STORED = StoredJson.of("day inputs", Day[].class);

  /** Long enough for a month to be closed at the end of the next. */
  private static final Duration KEPT = Duration.ofDays(70);

  /** Stored as JSON, field by field. */
  @JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
  private static final class Day {
    long fromNanos;
    long toNanos;
    long revision;
    long makerQuotes;
    Set<String> lateMakers = new TreeSet<>();
    @Nullable Boolean traded;
    @Nullable Set<Integer> tied;
    boolean revised;

    /** Whether it differs from its last record. */
    boolean unwritten;
  }

  private final LiveBook book;
  private final Supplier<Days> days;
  private final NavigableMap<Long, Day> byStart = new TreeMap<>();

  DayInputs(LiveBook book, Supplier<Days> days) {
    this.book = book;
    this.days = days;
    Arrays.stream(book.store().read(STORED).orElse(new Day[0]))
        .forEach(day -> byStart.put(day.fromNanos, day));
  }

  /**
   * Takes an event as it arrives. A settlement may cover any time up to the latest market event.
   */
  void arrived(Event event, BookClock clock) {
    if (event.tsNanos() < clock.frontierNanos) {
      // The live ledger applies it there.
      change(dayAt(clock.frontierNanos));
    }
    if (event.showsMarket()) {
      dayAt(event.tsNanos()).traded = true;
    }
    if (event.showsMarket()
        || (event instanceof Event.OfMaker
            && event.tsNanos() < Math.max(clock.frontierNanos, clock.latestMarketNanos + 1))) {
      change(dayAt(event.tsNanos()));
    }
    if (event instanceof Event.Bust) {
      // Its fill is of its UTC day or the one before.
      long fromNanos = TimeUnit.DAYS.toNanos(Timestamps.utcDay(event.tsNanos()) - 1);
      for (long tsNanos = fromNanos; tsNanos <= event.tsNanos(); tsNanos = dayAt(tsNanos).toNanos) {
        change(dayAt(tsNanos));
      }
    }
  }

  /** Takes an event that has been admitted, so the names are of makers who have a place. */
  void admitted(Event event, long frontierNanos) {
    boolean ownWord =
        event instanceof Event.MakerQuote
            || (event instanceof Event.Position position && !position.clearing());
    if (ownWord
        && event.tsNanos() < frontierNanos
        && dayAt(event.tsNanos()).lateMakers.add(((Event.OfMaker) event).maker())) {
      save();
    }
  }

  /** Rules out the checkpoints after one time, up to and including another. */
  void tied(long fromNanos, long toNanos) {
    if (fromNanos >= Checkpoints.floorNanos(toNanos)) {
      return;
    }
    long lastDayNanos = dayAt(toNanos).fromNanos;
    boolean changed = false;
    for (Day day : byStart.headMap(lastDayNanos, true).values()) {
      int last = Checkpoints.numberOf(Math.min(toNanos, day.toNanos), day.fromNanos);
      for (int number = Checkpoints.numberOf(Math.max(fromNanos, day.fromNanos), day.fromNanos) + 1;
          day.tied != null && number <= last;
          number++) {
        if (day.tied.add(number)) {
          day.unwritten = true;
          changed = true;
        }
      }
    }
    if (changed) {
      save();
    }
  }

  void taken(BufferedEvent next) {
    if (next.event().tsNanos() != next.atNanos()) {
      change(dayAt(next.atNanos()));
    } else if (next.event() instanceof Event.MakerQuote) {
      Day day = dayAt(next.atNanos());
      day.makerQuotes++;
      day.unwritten = true;
    }
  }

  /** Those taken so far on the day of this time. */
  long makerQuotes(long tsNanos) {
    return dayAt(tsNanos).makerQuotes;
  }

  /**
   * Writes each day that has changed. A new revision is higher than any before of any day, even if
   * the book was retired in between.
   */
  void write(long nowMillis) {
    List<Day> changed = byStart.values().stream().filter(day -> day.unwritten).toList();
    long revision =
        byStart.values().stream().mapToLong(day -> day.revision + 1).reduce(nowMillis, Math::max);
    for (Day day : changed) {
      day.unwritten = false;
      day.revision = day.revised ? revision : day.revision;
      day.revised = false;
      book.outputs().write(LedgerTopics.INPUTS, inputOf(day));
    }
    if (!changed.isEmpty()) {
      Map<Long, Day> old = byStart.headMap(byStart.lastKey() - KEPT.toNanos());
      old.values().stream()
          .filter(day -> !changed.contains(day))
          .forEach(day -> book.outputs().delete(LedgerTopics.INPUTS, inputOf(day).key()));
      old.values().retainAll(changed);
      save();
    }
  }

  void forget() {
    book.store().remove(STORED);
  }

  private void change(Day day) {
    if (!day.revised) {
      day.revised = true;
      day.unwritten = true;
      // At once, so that it is committed with the event.
      save();
    }
  }

  private Day dayAt(long tsNanos) {
    Map.Entry<Long, Day> known = byStart.floorEntry(tsNanos);
    if (known != null && tsNanos < known.getValue().toNanos) {
      return known.getValue();
    }
    StatementPeriod period = days.get().of(days.get().dayOf(tsNanos));
    long fromNanos =
        Math.max(period.fromNanos(), known == null ? Long.MIN_VALUE : known.getValue().toNanos);
    Day day =
        byStart.computeIfAbsent(
            fromNanos,
            unused -> {
              Day fresh = new Day();
              fresh.traded = false;
              fresh.tied = new TreeSet<>();
              return fresh;
            });
    day.fromNanos = fromNanos;
    day.toNanos = period.toNanos();
    return day;
  }

  private DayInput inputOf(Day day) {
    return new DayInput(
        book.name(),
        day.fromNanos,
        day.toNanos,
        day.revision,
        day.makerQuotes,
        day.lateMakers,
        day.traded,
        day.tied == null ? null : List.copyOf(new TreeSet<>(day.tied)));
  }

  private void save() {
    book.store().write(STORED, byStart.values().toArray(Day[]::new));
  }
}
