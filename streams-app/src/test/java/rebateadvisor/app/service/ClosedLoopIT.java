package rebateadvisor.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.state.Json;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/**
 * Simulated makers follow the advice on Parity's matching engine, whose drop copy comes back
 * through Philadelphia and the gateway. The venue's clock is simulated too, and waits for both.
 */
class ClosedLoopIT extends GatewayTest {
  private static final List<String> MAKERS = List.of("MM1", "MM2");
  private static final String CROWD = "CROWD";
  private static final int ROUNDS = 40;
  private static final long ROUND_MILLIS = 3_000;
  private static final long OPEN_MILLIS = Fixtures.OPEN_SECONDS * 1000;
  private static final long END_MILLIS = OPEN_MILLIS + ROUNDS * ROUND_MILLIS;
  private static final String CONFIG =
      """
      models: {mode: pinned}
      feed_includes_makers: true
      grace_seconds: 30
      max_gap_seconds: 60
      stale_after_seconds: 3600
      ledger: {positions: fills, min_rest_seconds: 1, verify_quotes: true}
      """;

  private final SplittableRandom random = new SplittableRandom(7);
  private final FixVenue fix = new FixVenue("FIX.4.4");
  private final ParityVenue venue = new ParityVenue(fix, event -> sender.send(event));

  @Test
  void theLedgerPaysWhatTheEnginesLogShows() throws Exception {
    assertThat(trade(ROUNDS, ROUNDS)).isEmpty();
  }

  @Test
  @Tag("slow")
  void andStillDoesWhenTheGatewayIsKilledInTheMiddle() throws Exception {
    assertThat(trade(18, 23))
        .containsExactly("fix_session_lost raised", "fix_session_lost cleared");
    assertThat(fix.resentReports).isPositive();
  }

  /** Holds the ledger to the engine's log, and gives every alert. */
  private List<String> trade(int killRound, int restartRound) throws Exception {
    Path tables = Fixtures.tables(Fixtures.MODEL, directory.resolve("spy"));
    RunningService service = teardown.add(RunningService.start(kafka, CONFIG, tables));
    ServerSocket listener = teardown.add(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
    listener.setSoTimeout((int) TopicReader.PATIENCE.toMillis());
    String keys =
        "ConnectionType=initiator\nSocketConnectHost=127.0.0.1\nSocketConnectPort=%d\nMakerTag=448\nMakers=MM1,MM2"
            .formatted(listener.getLocalPort());
    ServeProcess gateway = startGateway("FIX.4.4", keys);
    teardown.add(fix).accept(listener.accept());
    TopicReader sessions = read(Topics.FIX_SESSIONS);
    TopicReader advice = read(Topics.ADVICE);
    MAKERS.forEach(
        maker -> send(new Event.Position(Fixtures.nanos(0), maker, Fixtures.CALL, 0, true)));

    for (int round = 0; round < ROUNDS; round++) {
      fix.nowMillis = OPEN_MILLIS + round * ROUND_MILLIS;
      // The market stays put at the kill, so that orders rest through it.
      if (round % 4 == 0 && (round < killRound || round > restartRound)) {
        moveMarket();
      } else {
        take();
      }
      venue.publishTop();
      sender.flush();
      if (round == killRound) {
        gateway.kill();
        fix.close();
      }
      if (round == restartRound) {
        startGateway("FIX.4.4", keys);
        fix.accept(listener.accept());
      }
      if (round < killRound || round >= restartRound) {
        awaitCommitted(fix, sessions);
        // A copy of an earlier report, which must change nothing.
        fix.repeat(2 + random.nextInt(4));
        List<JsonNode> advised = MAKERS.stream().map(maker -> awaitAdvice(advice, maker)).toList();
        fix.nowMillis += 1 + random.nextInt(400);
        advised.forEach(this::follow);
        venue.publishTop();
      }
    }
    awaitCommitted(fix, sessions);
    for (fix.nowMillis = END_MILLIS;
        fix.nowMillis < END_MILLIS + 45_000;
        fix.nowMillis += ROUND_MILLIS) {
      venue.publishTop();
    }
    sender.flush();

    Map<String, BigDecimal> expected =
        new EngineLogPay(Cli.run("export", tables, "rebates").out(), venue.log, CROWD)
            .sums(MAKERS, END_MILLIS);
    assertThat(expected)
        .containsKeys(
            "MM1 bid rebate",
            "MM2 ask rebate",
            "MM1 bid improve_seconds",
            "MM2 ask touch_seconds",
            "MM1 ask fills",
            "MM2 bid fills");
    TopicReader accruals = read(Topics.ACCRUALS);
    await()
        .pollInSameThread()
        .atMost(TopicReader.PATIENCE)
        .untilAsserted(() -> assertThat(sums(accruals)).isEqualTo(expected));
    assertThat(read(Topics.REJECTS).records()).isEmpty();
    assertThat(service.get("/metrics").body()).contains("rebate_events_late_total 0.0");
    return read(Topics.ALERTS).values().stream()
        .map(alert -> alert.get("kind").asText() + " " + alert.get("state").asText())
        .toList();
  }

  /** The makers get out of the way as the crowd moves, one order by order and one all at once. */
  private void moveMarket() {
    long bidCents = venue.cents(CROWD, Side.BID) == 200 ? 205 : 200;
    venue.massCancel("MM2");
    for (Side side : Side.values()) {
      venue.cancel("MM1", side);
      venue.cancel(CROWD, side);
    }
    venue.enter(CROWD, Side.BID, bidCents, 50);
    venue.enter(CROWD, Side.ASK, bidCents + ParityVenue.TICK_CENTS * (2 + random.nextInt(3)), 50);
  }

  /** Takers trade two lots, but leave a maker well inside her limit. */
  private void take() {
    Side first = random.nextBoolean() ? Side.BID : Side.ASK;
    for (int lot = 0; lot < 2; lot++) {
      boolean room = Math.abs(venue.position(venue.firstInQueue(first)) + first.lotsPerFill()) <= 2;
      Side hit = room ? first : other(first);
      venue.enter("TAKER", other(hit), venue.bestCents(hit), 1);
    }
  }

  private JsonNode awaitAdvice(TopicReader advice, String maker) {
    long ticks =
        (venue.cents(CROWD, Side.ASK) - venue.cents(CROWD, Side.BID)) / ParityVenue.TICK_CENTS;
    return advice.awaitNewest(
        maker + "|" + Fixtures.CALL,
        record ->
            record.path("spread_ticks").asLong() == Math.min(ticks, 3)
                && record.path("portfolio_delta").asDouble() == venue.position(maker) * 0.5
                && Stream.of(Side.values())
                    .allMatch(side -> isForThisMarket(record.path(side.label()), side)));
  }

  private boolean isForThisMarket(JsonNode advised, Side side) {
    long inside =
        advised.path("regime").asText().equals("improve")
            ? ParityVenue.TICK_CENTS * side.lotsPerFill()
            : 0;
    return advised.path("regime").asText().equals("stand_aside")
        || cents(advised) == venue.cents(CROWD, side) + inside;
  }

  /** Her orders only ever rest: where the advised price would trade, she joins the touch. */
  private void follow(JsonNode advice) {
    String maker = advice.get("maker").asText();
    for (Side side : Side.values()) {
      long cents = cents(advice.get(side.label()));
      if (cents == venue.bestCents(other(side))) {
        cents = venue.cents(CROWD, side);
      }
      if (cents != venue.cents(maker, side)) {
        venue.cancel(maker, side);
        if (cents > 0) {
          venue.enter(maker, side, cents, 2);
        }
      }
    }
  }

  private static long cents(JsonNode advised) {
    return Math.round(advised.path("price").asDouble() * 100);
  }

  private static Side other(Side side) {
    return side == Side.BID ? Side.ASK : Side.BID;
  }

  private static Map<String, BigDecimal> sums(TopicReader accruals) {
    Map<String, BigDecimal> sums = new TreeMap<>();
    for (ConsumerRecord<String, byte[]> record : accruals.records()) {
      JsonNode accrual = Json.read(record.value(), JsonNode.class);
      if (accrual.get("symbol").asText().equals(Fixtures.CALL)
          && Instant.parse(accrual.get("from").asText()).toEpochMilli() < END_MILLIS) {
        EngineLogPay.MEASURES.forEach(
            measure ->
                EngineLogPay.add(
                    sums,
                    accrual.get("maker").asText(),
                    accrual.get("side").asText(),
                    measure,
                    accrual.path(measure).decimalValue()));
      }
    }
    return sums;
  }
}
