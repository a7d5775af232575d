package rebateadvisor.app.models;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import rebateadvisor.app.models.catalog.Join;
import rebateadvisor.app.models.catalog.Joins;
import rebateadvisor.app.models.catalog.Routes;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.solver.model.Symbols;

/**
 * Follows the entries of {@code rebate.models}, all of them and in order, for the symbols that
 * books gain and lose. It parses no model, so the whole history is quick to read. For one thread.
 */
public final class SymbolHistory {
  private final Routes routes;
  private final Joins joins;
  private final Map<String, Set<String>> symbolsByBook = new HashMap<>();

  public SymbolHistory(Routes routes) {
    this.routes = routes;
    joins = routes.joins();
  }

  /** Call it once the routes have the entry's model, if they are to have it. */
  public void follow(ModelEntry entry) {
    String book = entry.book();
    if (entry.action() == ModelEntry.Action.LIVE) {
      Set<String> symbols = symbolsOf(entry);
      symbols.forEach(symbol -> routes.unlist(book, symbol));
      change(entry, symbols);
    } else if (entry.action() == ModelEntry.Action.RETIRED) {
      change(entry, Set.of());
      routes.remove(book);

    } else if (entry.joined() != null) {
      entry.joined().symbols().forEach(symbol -> routes.list(book, symbol));
    }
    Objects.requireNonNullElse(entry.dropped(), List.<String>of())
        .forEach(symbol -> routes.unlist(book, symbol));
    if (entry.joined() != null) {
      joins.add(entry.joined());
    }
  }

  /** Expired series never come back, and would pile up. */
  private void change(ModelEntry entry, Set<String> symbols) {
    Set<String> before = symbolsByBook.put(entry.book(), symbols);
    if (before != null && entry.source() != ChangeSource.LISTING && entry.effectiveFrom() != null) {
      long tsNanos = Timestamps.parse(entry.effectiveFrom());
      before.stream()
          .filter(symbol -> !symbols.contains(symbol))
          .forEach(symbol -> joins.left(entry.book(), symbol, tsNanos));
    }
  }

  private static Set<String> symbolsOf(ModelEntry entry) {
    Set<String> symbols = new HashSet<>(Set.of(Join.WHOLE_BOOK));
    if (entry.definition() != null) {
      for (String key : List.of("options", "hedges")) {
        entry
            .definition()
            .path(key)
            .forEach(each -> symbols.add(Symbols.canonical(each.path("symbol").asText())));
      }
    }
    return symbols;
  }
}
