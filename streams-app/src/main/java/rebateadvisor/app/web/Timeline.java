package rebateadvisor.app.web;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import rebateadvisor.app.ledger.accrual.Stretch;
import rebateadvisor.app.ledger.past.StretchQuery;
import rebateadvisor.app.ledger.past.StretchRow;
import rebateadvisor.app.ledger.settle.Explainer;
import rebateadvisor.app.state.Json;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.solver.market.Event;

/**
 * One maker's time in one option, for the dashboard.
 *
 * @param events the trades and her fills, as on their topics
 * @param cut whether it ends before the time asked for, as there was too much to show
 */
public record Timeline(
    String book,
    String maker,
    String symbol,
    String from,
    String to,
    List<StretchRow> stretches,
    List<JsonNode> events,
    boolean cut,
    List<String> warnings) {
  public static final Duration LONGEST = Duration.ofHours(1);
  private static final int MAX_STRETCHES = 20_000;
  private static final int MAX_EVENTS = 5_000;

  /** The query must name a book and an option. */
  static Timeline of(StretchQuery query, Explainer explainer) {
    List<Stretch> stretches = new ArrayList<>();
    List<Event> events = new ArrayList<>();
    List<String> warnings =
        explainer.explain(
            query,
            new StretchQuery.Sink(
                stretch -> addWithin(stretches, stretch, MAX_STRETCHES),
                event -> addWithin(events, event, MAX_EVENTS)));
    long toNanos =
        Math.min(
            stretches.size() > MAX_STRETCHES
                ? stretches.get(MAX_STRETCHES).fromNanos()
                : query.toNanos(),
            events.size() > MAX_EVENTS ? events.get(MAX_EVENTS).tsNanos() : query.toNanos());
    return new Timeline(
        requireNonNull(query.book()),
        query.maker(),
        requireNonNull(query.symbol()),
        Timestamps.format(query.fromNanos()),
        Timestamps.format(toNanos),
        stretches.stream()
            .map(stretch -> stretch.within(query.fromNanos(), toNanos))
            .filter(Objects::nonNull)
            .map(StretchRow::of)
            .toList(),
        events.stream()
            .filter(event -> event.tsNanos() < toNanos)
            .map(event -> Json.read(EventJson.write(event), JsonNode.class))
            .toList(),
        toNanos < query.toNanos(),
        warnings);
  }

  /** One more than the most is kept, which says where to cut. */
  private static <T> void addWithin(List<T> list, T item, int most) {
    if (list.size() <= most) {
      list.add(item);
    }
  }
}
