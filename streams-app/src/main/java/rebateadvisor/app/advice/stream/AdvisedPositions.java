package rebateadvisor.app.advice.stream;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.input.SeenFills;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.feed.RecentFillIds;
import rebateadvisor.solver.market.Event;

/**
 * Advice's positions under {@code positions: fills}: the last one from clearing, plus her fills and
 * busts since. Events come in any order and perhaps twice, so a position is never stored, only what
 * it is counted from.
 */
final class AdvisedPositions {
  private final Consumer<Event.Position> keep;
  final RecentFillIds fills;
  private final Map<List<String>, Event.Position> bases = new HashMap<>();

  /** {@code keep} stores each base, which {@link #restore} is given after a restart. */
  AdvisedPositions(BookStore store, Consumer<Event.Position> keep) {
    this.keep = keep;
    fills = SeenFills.open(store, this::foldIntoBase);
  }

  /**
   * Gives the position. One that was stored as reported, before the setting was on, is taken as
   * cleared.
   */
  Event.Position restore(Event.Position base) {
    bases.put(List.of(base.maker(), base.symbol()), base);
    return counted(base, base.tsNanos());
  }

  /**
   * Takes a position, a fill or a bust that has been admitted, and gives her position after it.
   *
   * @param before as last given, if ever
   */
  Event.Position accept(Event.OfMaker event, Event.@Nullable Position before) {
    Event.Position base = bases.get(List.of(event.maker(), event.symbol()));
    if (event instanceof Event.Position cleared
        && cleared.clearing()
        && (base == null || cleared.tsNanos() >= base.tsNanos() + (base.clearing() ? 0 : 1))) {
      return counted(setBase(cleared), event.tsNanos());
    }
    if (base == null) {
      Event.Position flat =
          new Event.Position(Timestamps.EARLIEST_NANOS, event.maker(), event.symbol(), 0, true);
      return counted(setBase(flat), event.tsNanos());
    }
    double bought =
        event instanceof Event.Fill fill
            ? fill.side().lotsPerFill() * fill.size()
            : event instanceof Event.Bust bust ? bust.bought() : 0;
    double held = before == null ? 0 : before.quantity();
    double quantity = held + (event.tsNanos() > base.tsNanos() ? bought : 0);
    return new Event.Position(event.tsNanos(), event.maker(), event.symbol(), quantity, true);
  }

  void forget(Predicate<String> symbols) {
    bases.values().removeIf(base -> symbols.test(base.symbol()));
  }

  private Event.Position counted(Event.Position base, long tsNanos) {
    double since = fills.bought(base.maker(), base.symbol(), base.tsNanos(), Long.MAX_VALUE);
    return new Event.Position(tsNanos, base.maker(), base.symbol(), base.quantity() + since, true);
  }

  private Event.Position setBase(Event.Position base) {
    bases.put(List.of(base.maker(), base.symbol()), base);
    keep.accept(base);
    return base;
  }

  /**
   * The base is then no longer what clearing said, so the same position sent again must not replace
   * it.
   */
  private void foldIntoBase(RecentFillIds.Entry old) {
    Event.Position base = bases.get(List.of(old.maker(), old.symbol()));
    if (base != null && old.tsNanos() > base.tsNanos() && old.bought() != 0) {
      double quantity = base.quantity() + old.bought();
      setBase(new Event.Position(base.tsNanos(), base.maker(), base.symbol(), quantity, false));
    }
  }
}
