package rebateadvisor.app.eventtime;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import rebateadvisor.app.input.EventOrigin;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.catalog.Join;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.solver.market.Event;

/**
 * How far an earlier release read the input a second time for a book's new symbols. It may have
 * been ahead of its routers when it stopped, and those events must not count twice.
 */
final class RereadOffsets {
  static final StoredJson<Stored> STORED = StoredJson.of("joins", Stored.class);

  private record Reading(Join join, Map<String, Long> nextOffsets, boolean done) {}

  record Stored(List<Reading> readings) {}

  private final Map<String, Map<String, Long>> bySymbol = new HashMap<>();

  RereadOffsets(BookStore store) {
    for (Reading each : store.read(STORED).map(Stored::readings).orElse(List.of())) {
      each.join.symbols().forEach(symbol -> bySymbol.put(symbol, each.nextOffsets));
    }
  }

  boolean cover(Event event, EventOrigin origin) {
    Map<String, Long> next = bySymbol.get(Join.symbolOf(event));
    return next != null
        && origin.offset() < next.getOrDefault(Topics.of(event) + "-" + origin.partition(), 0L);
  }
}
