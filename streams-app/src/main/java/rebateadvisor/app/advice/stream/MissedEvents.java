package rebateadvisor.app.advice.stream;

import java.util.Map;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.input.InputHistory;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.input.RereadProgress;
import rebateadvisor.app.models.catalog.Join;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.StoredJson;

/**
 * Reads again, for one book's advice, the events that were skipped before its {@link Join}s. Advice
 * comes to no harm by an event twice, so it does not matter which of them the routers also sent.
 */
final class MissedEvents {
  private static final StoredJson<Long> STORED = StoredJson.of("last join", Long.class);

  /**
   * The read goes on for this long, by when other instances' routers have heard of the join too.
   */
  private static final long OVERLAP_MILLIS = 5_000;

  private final String book;
  private final AdviceContext shared;
  private final BookStore store;
  private final RereadProgress progress;
  private long lastNumber;
  private @Nullable Join join;
  private Map<String, Long> nextOffsets = Map.of();
  private long untilMillis;
  private boolean last;

  MissedEvents(String book, AdviceContext shared, BookStore store) {
    this.book = book;
    this.shared = shared;
    this.store = store;
    progress = new RereadProgress(shared.history(), book);
    lastNumber = store.read(STORED).orElse(0L);
  }

  /** Hands over what has been read since the last call, each event with its Kafka timestamp. */
  void poll(long nowMillis, ObjLongConsumer<PackedEvent> out) {
    if (join == null) {
      join =
          shared.joins().of(book).stream()
              .filter(each -> each.number() > lastNumber)
              .reduce(Join::and)
              .orElse(null);
      nextOffsets = Map.of();
      untilMillis = nowMillis + OVERLAP_MILLIS;
    }
    Join reading = join;
    if (reading == null) {
      return;
    }
    last = progress.underWay() ? last : nowMillis >= untilMillis;
    InputHistory.Slice slice = progress.poll(reading, nextOffsets);
    if (slice == null) {
      return;
    }
    for (InputHistory.Reread each : slice.events()) {
      PackedEvent needed =
          AdviceRouter.forAdvice(each.packed(), each.ofHedge(), each.origin(), shared.config());
      if (needed != null) {
        out.accept(needed, each.sentMillis());
      }
    }
    nextOffsets = slice.nextOffsets();
    if (last && slice.atEnd()) {
      lastNumber = reading.number();
      store.write(STORED, lastNumber);
      join = null;
    }
  }

  void cancel() {
    progress.cancel();
  }
}
