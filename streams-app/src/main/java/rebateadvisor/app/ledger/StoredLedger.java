package rebateadvisor.app.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.OpenOrders;
import rebateadvisor.app.ledger.surveillance.HedgeSigns;
import rebateadvisor.app.state.Json;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;

/**
 * A {@link Ledger} as stored.
 *
 * @param events the standing quotes and statuses, each as its JSON
 * @param unjudged likewise, the fills and trades of its last timestamp
 * @param orders null from an earlier release
 * @param queue likewise, the {@linkplain OrderArrivals#arrival arrival} of each order; null unless
 *     the lot is shared
 */
record StoredLedger(
    long nowNanos,
    long lastMarketNanos,
    List<String> makers,
    List<String> events,
    List<MinuteAccount.Balance> open,
    List<Holdings.Holding> holdings,
    List<String> unjudged,
    Map<String, HedgeSigns> hedging,
    @Nullable List<OpenOrders.Pair> orders,
    @Nullable List<String> queue,
    FillPay.@Nullable Stored fillPay,
    @Nullable Map<String, FillClaims> claims) {
  static final StoredJson<StoredLedger> FORMAT =
      StoredJson.of("ledger", StoredLedger.class).then(StoredLedger::withHoldings);
  static final StoredLedger EMPTY =
      new StoredLedger(
          0, 0, List.of(), List.of(), List.of(), List.of(), List.of(), Map.of(), null, null, null,
          null);

  /**
   * The live ledger is saved many times a second, so it keeps its claims under a key of their own.
   */
  StoredLedger withClaims(@Nullable Map<String, FillClaims> other) {
    return new StoredLedger(
        nowNanos,
        lastMarketNanos,
        makers,
        events,
        open,
        holdings,
        unjudged,
        hedging,
        orders,
        queue,
        fillPay,
        other);
  }

  /**
   * Version 1 had positions among its events, and no count of fills. So each is taken as cleared.
   */
  private static JsonNode withHoldings(JsonNode stored) {
    ObjectNode ledger = (ObjectNode) stored;
    Holdings holdings = new Holdings(List.of(), ServiceConfig.defaults());
    List<JsonNode> others = new ArrayList<>();
    for (JsonNode json : ledger.path("events")) {
      if (EventJson.parse(json.asText().getBytes(UTF_8)) instanceof Event.Position position) {
        holdings.accept(position, true, position.tsNanos());
      } else {
        others.add(json);
      }
    }
    ledger.putArray("events").addAll(others);
    ledger.set("holdings", Json.tree(holdings.all()));
    ledger.putArray("unjudged");
    ledger.putObject("hedging");
    return ledger;
  }
}
