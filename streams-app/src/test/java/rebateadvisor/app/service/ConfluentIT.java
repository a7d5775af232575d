package rebateadvisor.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.state.Json;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/** Records from Confluent's own serializers, through advice, the ledger and a settlement. */
class ConfluentIT extends BrokerTest {
  private static final String CONFIG =
      "models: {mode: pinned}\nstale_after_seconds: 3600\npartitions: 1\n";
  private static final String DAY = "--day=2023-10-23";

  @BeforeAll
  static void requireClient() throws InterruptedException {
    ConfluentClient.require();
  }

  @Test
  void framedJsonIsAdvisedAndPaidAsPlainJsonIs() throws Exception {
    Path tables = Fixtures.tables(Fixtures.PAYABLE_MODEL, directory.resolve("tables"));
    List<String> makers =
        Stream.of(
                new Event.Position(Fixtures.nanos(0), "MM1", Fixtures.CALL, 0, true),
                Fixtures.makerQuote(0, "MM1", Fixtures.CALL, "1.05", "1.10"),
                new Event.Fill(
                    Fixtures.nanos(21),
                    "MM1",
                    Fixtures.CALL,
                    Side.BID,
                    Fixtures.price("1.05"),
                    1,
                    "F1"))
            .map(EventJson::text)
            .toList();
    List<String> market = new ArrayList<>();
    for (int second = 0; second <= 130; second += 10) {
      market.add(EventJson.text(Fixtures.quote(second, Fixtures.CALL, "1.00", "1.15")));
    }
    market.add(
"""
{"type":"quote","ts":%d,"symbol":"%s","bid":-1,"bid_size":0,"ask":1.15,"ask_size":5}\
"""
            .formatted(Fixtures.nanos(140), Fixtures.CALL));
    List<byte[]> ofMakers =
        ConfluentClient.serialize(makers, "json", "../docs/schemas/makers.schema.json");
    List<byte[]> ofMarket =
        ConfluentClient.serialize(market, "json", "../docs/schemas/market.schema.json");
    teardown.add(RunningService.start(kafka, CONFIG, tables));

    ofMakers.forEach(record -> sender.send(Topics.MAKERS, null, record));
    sender.flush();
    ofMarket.forEach(record -> sender.send(Topics.MARKET, null, record));
    for (String format : List.of("avro", "protobuf")) {
      sender.send(
          Topics.MARKET, format, ConfluentClient.serialize(market.subList(0, 1), format).get(0));
    }
    sender.flush();

    read(Topics.ADVICE).awaitNewest("MM1|" + Fixtures.CALL, has("/status", "one_sided"));
    read(Topics.STATUS)
        .awaitNewest(LedgerStatus.key("SPY-270115"), has("/accrued_to_nanos", Fixtures.nanos(140)));
    Path plain =
        Files.write(
            directory.resolve("plain.jsonl"),
            Stream.concat(
                    Stream.concat(makers.stream().limit(2), market.stream().limit(3)),
                    Stream.concat(makers.stream().skip(2), market.stream().skip(3)))
                .toList());
    String bootstrap = "--bootstrap=" + cluster.bootstrap();
    JsonNode live = account(Cli.run("statement", DAY, "--format=json", bootstrap));
    assertThat(live.get("fills").asInt()).isEqualTo(1);
    assertThat(live.get("rebate").decimalValue())
        .isPositive()
        .isEqualByComparingTo(
            account(Cli.run("ledger", plain, "--tables=" + tables, "--format=json"))
                .get("rebate")
                .decimalValue());
    assertThat(Cli.run("settle", DAY, "--dry-run", bootstrap).out()).contains("No correction");
    TopicReader rejects = read(Topics.REJECTS);
    await().atMost(TopicReader.PATIENCE).until(() -> rejects.records().size() >= 2);
    assertThat(rejects.records())
        .map(record -> new String(record.headers().lastHeader("reason").value(), UTF_8))
        .containsExactly("avro_or_protobuf", "avro_or_protobuf");
  }

  private static JsonNode account(Cli result) {
    assertThat(result.exitCode()).as(result.err()).isZero();
    return Json.read(result.out().getBytes(UTF_8), JsonNode.class).at("/accounts/0");
  }
}
