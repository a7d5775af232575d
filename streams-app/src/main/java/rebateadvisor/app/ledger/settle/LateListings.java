package rebateadvisor.app.ledger.settle;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import rebateadvisor.app.models.ChangeSource;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.precompute.events.Timestamps;

/**
 * The live ledger pays a late listing only from the time that it had reached. The past knows
 * better.
 */
final class LateListings {
  private LateListings() {}

  /**
   * When a live model holds from: the time of its earliest new listing, if that is before its own.
   * Not if it also drops an option, which would lose its pay in between.
   *
   * @param before the book's model until then, which holds from {@code beforeNanos}
   */
  static long fromNanos(
      ModelEntry entry, long effectiveNanos, ModelEntry before, long beforeNanos) {
    if (entry.source() != ChangeSource.LISTING) {
      return effectiveNanos;
    }
    Map<String, JsonNode> options = options(entry);
    Set<String> had = options(before).keySet();
    if (!options.keySet().containsAll(had)) {
      return effectiveNanos;
    }
    options.keySet().removeAll(had);
    return Math.max(
        beforeNanos,
        options.values().stream()
            .mapToLong(option -> Timestamps.parse(option.path("listed").asText()))
            .reduce(effectiveNanos, Math::min));
  }

  private static Map<String, JsonNode> options(ModelEntry entry) {
    Map<String, JsonNode> bySymbol = new HashMap<>();
    requireNonNull(entry.definition())
        .path("options")
        .forEach(option -> bySymbol.put(option.path("symbol").asText(), option));
    return bySymbol;
  }
}
