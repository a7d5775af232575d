package rebateadvisor.app.ledger.past;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.feed.RecentFillIds;
import rebateadvisor.solver.market.Event;

/**
 * Undoes each busted fill from the fill's own time, for a run that knows the busts before it meets
 * their fills.
 */
final class KnownBusts {
  private record Key(String maker, String symbol, String id) {}

  private final Map<Key, List<Event.Bust>> byFill = new HashMap<>();

  /**
   * The busts whose fills have been undone, looked up. Each comes out of the positions that were
   * stated before it.
   */
  private final Map<List<String>, List<Event.Bust>> byHolding = new HashMap<>();

  private final Set<Event.Bust> matched = new HashSet<>();

  /**
   * For each bust, the stamps of the fills with its id: venues number fills afresh each session.
   */
  private final Map<Key, Set<Long>> fillNanos = new HashMap<>();

  KnownBusts(BookEvents events, List<String> undoneEarlier) {
    for (String json : undoneEarlier) {
      undo((Event.Bust) EventJson.parse(json.getBytes(UTF_8)));
    }
    events.busts().stream()
        .filter(bust -> !matched.contains(bust))
        .sorted(Comparator.comparingLong(Event::tsNanos))
        .forEach(
            bust ->
                byFill
                    .computeIfAbsent(
                        new Key(bust.maker(), bust.symbol(), bust.id()),
                        unused -> new ArrayList<>())
                    .add(bust));
    events.forEachBustedFill(
        fill ->
            fillNanos.computeIfAbsent(keyOf(fill), unused -> new HashSet<>()).add(fill.tsNanos()));
  }

  /** Hands over, for each id that is busted, the first and last stamp of its fills and busts. */
  void forEachTie(BiConsumer<Long, Long> ties) {
    byFill.forEach(
        (key, busts) -> {
          LongSummaryStatistics stamps =
              Stream.concat(
                      busts.stream().map(Event::tsNanos),
                      fillNanos.getOrDefault(key, Set.of()).stream())
                  .mapToLong(each -> each)
                  .summaryStatistics();
          ties.accept(stamps.getMin(), stamps.getMax());
        });
  }

  private static Key keyOf(Event.Fill fill) {
    return new Key(fill.maker(), fill.symbol(), Objects.requireNonNullElse(fill.id(), ""));
  }

  private List<Event.Bust> bustsOf(Event.Fill fill) {
    return fill.id() == null ? List.of() : byFill.getOrDefault(keyOf(fill), List.of());
  }

  /** The fill as it finally stands; null if it was cancelled. */
  Event.@Nullable Fill correct(Event.Fill fill) {
    double size = fill.size();
    boolean busted = false;
    for (Event.Bust bust : bustsOf(fill)) {
      if (RecentFillIds.bustedAt(bust, fillNanos.getOrDefault(keyOf(fill), Set.of()))
          .filter(tsNanos -> RecentFillIds.isSameFill(tsNanos, fill.tsNanos()))
          .isPresent()) {
        undo(bust.ofFill(fill.side(), size));
        size = bust.size();
        busted = true;
      }
    }
    return !busted ? fill : size == 0 ? null : fill.withSize(size);
  }

  Event.Position correct(Event.Position position) {
    List<Event.Bust> undoings = byHolding.get(List.of(position.maker(), position.symbol()));
    if (undoings == null) {
      return position;
    }
    undoings.removeIf(undoing -> undoing.tsNanos() <= position.tsNanos());
    double quantity = position.quantity() + undoings.stream().mapToDouble(Event.Bust::bought).sum();
    return new Event.Position(
        position.tsNanos(), position.maker(), position.symbol(), quantity, position.clearing());
  }

  /** The undone busts that come after this time, as JSON. */
  List<String> undoneAfter(long tsNanos) {
    return byHolding.values().stream()
        .flatMap(List::stream)
        .filter(bust -> bust.tsNanos() > tsNanos)
        .map(EventJson::text)
        .sorted()
        .toList();
  }

  /** The bust has been looked up. */
  private void undo(Event.Bust bust) {
    byHolding
        .computeIfAbsent(List.of(bust.maker(), bust.symbol()), key -> new ArrayList<>())
        .add(bust);
    matched.add(
        new Event.Bust(bust.tsNanos(), bust.maker(), bust.symbol(), bust.id(), bust.size()));
  }

  /** Whether its fill has been met. */
  boolean matched(Event.Bust bust) {
    return matched.contains(bust);
  }
}
