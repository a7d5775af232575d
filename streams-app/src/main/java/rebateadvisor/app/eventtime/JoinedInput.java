package rebateadvisor.app.eventtime;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.input.InputHistory;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.input.RereadProgress;
import rebateadvisor.app.models.catalog.Join;
import rebateadvisor.app.models.catalog.Joins;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.solver.market.Event;

/**
 * Gives one book's ledger each event of a {@link Join} exactly once. Routers hear of a join at
 * different moments, and skip its events until then. So once all have heard, the input is read
 * again to its end, and what the routers send counts only from where that read stopped.
 */
final class JoinedInput {
  private static final StoredJson<Stored> STORED = StoredJson.of("joins", Stored.class);

  /** Past this, the read goes on for another slice instead. */
  private static final int MAX_HELD = 100_000;

  /** A join, and by input partition the offset up to which its events have been read again. */
  private record Reading(
      @JsonProperty("join") Join join,
      @JsonProperty("next_offsets") Map<String, Long> nextOffsets,
      @JsonProperty("done") boolean done) {}

  private record Stored(@JsonProperty("readings") List<Reading> readings) {}

  /** Takes an event with its Kafka timestamp. */
  interface Sink {
    void accept(PackedEvent packed, long sentMillis);
  }

  private final String book;
  private final BookStore store;
  private final Joins joins;
  private final RereadProgress progress;
  private final List<Reading> readings = new ArrayList<>();
  private final Map<String, Reading> bySymbol = new HashMap<>();

  /**
   * What the routers have sent since the slice under way was asked for. Any earlier is in the
   * slice.
   */
  private final List<InputHistory.Reread> held = new ArrayList<>();

  private long awaitedOffset = -1;

  JoinedInput(String book, BookStore store, Joins joins, InputHistory history) {
    this.book = book;
    this.store = store;
    this.joins = joins;
    progress = new RereadProgress(history, book);
    store.read(STORED).ifPresent(stored -> readings.addAll(stored.readings));
    index();
  }

  void add(Join join) {
    Join whole = join;
    int last = readings.size() - 1;
    if (last >= 0 && readings.get(last).nextOffsets.isEmpty() && !readings.get(last).done) {
      // Nothing of it has been taken, so one read serves both.
      whole = readings.remove(last).join.and(join);
      stopReading();
    }
    readings.add(new Reading(whole, Map.of(), false));
    save();
  }

  /** Whether an event that a router sent is to be taken now. */
  boolean passes(PackedEvent packed, long sentMillis, InputHistory.@Nullable Origin origin) {
    Reading reading = origin == null ? null : bySymbol.get(Join.symbolOf(packed.event()));
    if (reading == null || origin == null) {
      return true;
    }
    if (!reading.done
        && progress.underWay()
        && held.size() < MAX_HELD
        && reading.equals(unfinished())) {
      held.add(new InputHistory.Reread(packed, false, sentMillis, origin));
    }
    return reading.done && isAfter(reading, packed, origin);
  }

  /**
   * Reads on without waiting, and says whether nothing is left to read.
   *
   * @param routedOffset of {@code rebate.models}, up to which every router has followed it
   */
  boolean catchUp(long routedOffset, long frontierNanos, Sink sink) {
    Reading reading = unfinished();
    if (reading == null) {
      return true;
    }
    if (awaitedOffset < 0
        && joins.of(book).stream().anyMatch(heard -> heard.number() >= reading.join.number())) {
      awaitedOffset = joins.offset();
    }
    if (awaitedOffset < 0 || routedOffset < awaitedOffset) {
      return false;
    }
    if (!progress.underWay()) {
      held.clear();
    }
    InputHistory.Slice slice = progress.poll(reading.join, reading.nextOffsets);
    if (slice != null) {
      take(reading, slice, frontierNanos, sink);
    }
    return false;
  }

  /** Forgets the joins whose symbols have all left the book. */
  void keepOnly(Predicate<String> stays) {
    if (readings.removeIf(
        reading ->
            reading.done
                && reading.join.symbols().stream()
                    .noneMatch(symbol -> symbol.equals(Join.WHOLE_BOOK) || stays.test(symbol)))) {
      save();
    }
  }

  void forget() {
    stopReading();
    readings.clear();
    save();
  }

  void stopReading() {
    progress.cancel();
    held.clear();
    awaitedOffset = -1;
  }

  private void take(Reading before, InputHistory.Slice slice, long frontierNanos, Sink sink) {
    Reading after =
        new Reading(before.join, slice.nextOffsets(), slice.atEnd() && held.size() < MAX_HELD);
    readings.set(readings.indexOf(before), after);
    save();
    boolean wholeBook = before.join.symbols().contains(Join.WHOLE_BOOK);
    for (InputHistory.Reread each : slice.events()) {
      // The book has had every cancel_all. One that it has passed must end these quotes too.
      if (wholeBook
          || !(each.packed().event() instanceof Event.CancelAll cancel)
          || cancel.tsNanos() < frontierNanos) {
        sink.accept(each.packed(), each.sentMillis());
      }
    }
    if (after.done) {
      held.stream()
          .filter(each -> isAfter(after, each.packed(), each.origin()))
          .forEach(each -> sink.accept(each.packed(), each.sentMillis()));
      stopReading();
    }
  }

  private static boolean isAfter(Reading reading, PackedEvent packed, InputHistory.Origin origin) {
    return origin.offset()
        >= reading.nextOffsets.getOrDefault(origin.partitionOf(packed.event()), 0L);
  }

  private @Nullable Reading unfinished() {
    for (Reading reading : readings) {
      if (!reading.done) {
        return reading;
      }
    }
    return null;
  }

  private void save() {
    store.write(STORED, readings.isEmpty() ? null : new Stored(readings));
    index();
  }

  private void index() {
    bySymbol.clear();
    readings.forEach(
        reading -> reading.join.symbols().forEach(symbol -> bySymbol.put(symbol, reading)));
  }
}
