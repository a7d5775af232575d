package rebateadvisor.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Side;

/** Advice on a real broker, under {@code positions: fills}. */
class CountedPositionsIT extends BrokerTest {
  private static final String CONFIG =
      "ledger: {positions: fills}\nstale_after_seconds: 3600\npartitions: 1";
  private static final String OLD_PUT = "SPY231023P00550000";

  @Test
  void adviceFollowsClearingFillsBustsClosesAndExpiryAcrossARestart() throws Exception {
    Path tables =
        Fixtures.tables(Fixtures.MODEL.replace(Fixtures.PUT, OLD_PUT), directory.resolve("tables"));
    String call = "MM1|" + Fixtures.CALL;
    Event.Fill fill =
        new Event.Fill(
            Fixtures.nanos(2), "MM1", Fixtures.CALL, Side.BID, Fixtures.price("1.05"), 3, "F1");
    TopicReader advice;
    try (RunningService first = RunningService.start(kafka, CONFIG, tables)) {
      advice = read(Topics.ADVICE);
      send(
          Fixtures.quote(0, Fixtures.CALL, "1.00", "1.15"),
          Fixtures.quote(0, OLD_PUT, "1.00", "1.15"),
          fill,
          fill,
          new Event.Position(Fixtures.nanos(1), "MM1", Fixtures.CALL, 1, true),
          Fixtures.position(3, "MM1", Fixtures.CALL, -6),
          new Event.Position(Fixtures.nanos(1), "MM1", OLD_PUT, 4, true));
      advice.awaitNewest(call, delta(1).and(has("/status", "ok")));
      assertThat(first.get("/ready").statusCode()).isEqualTo(200);
    }
    teardown.add(RunningService.start(kafka, CONFIG, tables));

    send(fill, new Event.Bust(Fixtures.nanos(4), "MM1", Fixtures.CALL, "F1", 0));
    assertThat(advice.awaitNewest(call, delta(-0.5)).get("status").asText()).isEqualTo("ok");
    send(
        new Event.Status(Fixtures.nanos(5), Fixtures.CALL, TradingState.CLOSED),
        new Event.Status(Fixtures.nanos(6), Fixtures.CALL, TradingState.OPEN));
    advice.awaitNewest(call, has("/status", "no_quote"));

    send(
        Fixtures.quote(86_400, Fixtures.CALL, "1.00", "1.15"),
        Fixtures.quote(86_400, OLD_PUT, "1.00", "1.15"),
        new Event.Position(Fixtures.nanos(86_400), "MM1", Fixtures.CALL, 6, true));
    assertThat(
            advice.awaitNewest(call, delta(3).and(has("/status", "ok"))).get("hedge").fieldNames())
        .toIterable()
        .containsExactly(Fixtures.CALL);
    assertThat(
            Fixtures.violations(
                "advice", advice.awaitNewest("MM1|" + OLD_PUT, has("/status", "expired"))))
        .isEmpty();
  }

  private static Predicate<JsonNode> delta(double lots) {
    return advice -> advice.get("portfolio_delta").asDouble() == lots;
  }
}
