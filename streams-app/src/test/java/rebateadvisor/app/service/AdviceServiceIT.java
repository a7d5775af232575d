package rebateadvisor.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatObject;
import static org.awaitility.Awaitility.await;
import static rebateadvisor.app.Fixtures.CALL;
import static rebateadvisor.app.Fixtures.PUT;
import static rebateadvisor.app.Fixtures.position;
import static rebateadvisor.app.Fixtures.quote;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.broker.EmbeddedKafka;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.precompute.events.EventJson;

class AdviceServiceIT extends BrokerTest {
  private static final String KEY = "MM1|" + CALL;

  private Path tables() {
    return Fixtures.tables(Fixtures.MODEL, directory.resolve("spy"));
  }

  @Test
  void advisesSeveralBooksFromAnyPartitionAndRejectsBadRecordsWithoutStopping() throws Exception {
    Topics.ensure(cluster, List.of(Topics.MARKET), 6);
    Topics.ensure(cluster, List.of(Topics.MAKERS), 4);
    // Sent before the service first starts, which must read from the beginning.
    sender.send(
        Topics.MAKERS,
        null,
        """
        {"type":"position","ts":1698067800,"maker":"a|b<script>","symbol":"O:QQQ   270115C00600000","quantity":-4}\
        """
            .getBytes(UTF_8));
    send(quote(0, "QQQ270115C00600000", "2.00", "2.15"), quote(0, "IN-NO-BOOK", "1", "2"));
    RunningService running =
        teardown.add(
            RunningService.start(
                kafka,
                "",
                tables(),
                Fixtures.tables(Fixtures.OTHER_MODEL, directory.resolve("qqq"))));
    TopicReader advice = read(Topics.ADVICE);
    JsonNode other = advice.awaitNewest("a|b<script>|QQQ270115C00600000", has("/status", "ok"));
    assertThatObject(other)
        .matches(
            has("/book", "QQQ-270115")
                .and(has("/portfolio_delta", -2))
                .and(has("/bid/price", 2.05)));

    List<byte[]> bad =
        Arrays.asList(
            new byte[0],
            null,
            "{".getBytes(UTF_8),
            "[".repeat(1 << 20).getBytes(UTF_8),
            "{\"type\":\"gossip\"}".getBytes(UTF_8),
            EventJson.write(quote(1, CALL, "1.01", "1.10")),
            EventJson.write(
                quote(
                    (double) (Instant.now().getEpochSecond() + 86_400 - Fixtures.OPEN_SECONDS),
                    CALL,
                    "1.00",
                    "1.05")),
            EventJson.write(position(1, "MM1", CALL, 5)));
    bad.forEach(value -> sender.send(Topics.MARKET, CALL, value));
    send(position(0, "MM1", CALL, 1), quote(2, CALL, "1.00", "1.15"));
    assertThatObject(advice.awaitNewest(KEY, has("/spread_ticks", 3)))
        .matches(has("/portfolio_delta", 0.5));

    TopicReader rejects = read(Topics.REJECTS);
    await()
        .pollInSameThread()
        .atMost(TopicReader.PATIENCE)
        .until(() -> rejects.records().size() == bad.size());
    assertThat(rejects.records()).map(ConsumerRecord::value).containsExactlyElementsOf(bad);
    assertThat(rejects.records())
        .map(record -> header(record, "reason"))
        .containsExactly(
            "empty",
            "empty",
            "not_json",
            "too_large",
            "unknown_type",
            "off_ladder",
            "future",
            "wrong_topic");
    assertThat(header(rejects.records().get(0), "origin")).matches("rebate\\.market/\\d@\\d+");
    assertThat(running.get("/metrics").body())
        .contains(
            "rebate_rejects_total{reason=\"empty\"} 2.0",
            "rebate_events_skipped_total 1.0",
            "rebate_events_total{type=\"position\"} 2.0")
        .doesNotContain("<script>");
  }

  @Test
  void givesTheSameAdviceAfterARestartWithNoLocalState() throws Exception {
    Path tables = tables();
    JsonNode before;
    TopicReader advice;
    try (RunningService first = RunningService.start(kafka, "stale_after_seconds: 600", tables)) {
      advice = read(Topics.ADVICE);
      send(
          quote(0, PUT, "1.00", "1.05"),
          quote(0, PUT, "1.10", "1.05"),
          quote(5, CALL, "1.00", "1.15"),
          position(0, "MM1", CALL, 3));
      advice.awaitNewest("MM1|" + PUT, has("/status", "crossed"));
      before = advice.awaitNewest(KEY, has("/status", "ok"));
    }
    // A bad record that is waiting at the start must not hold up those behind it.
    sender.send(Topics.MAKERS, CALL, "{".getBytes(UTF_8));
    sender.flush();
    teardown.add(RunningService.start(kafka, "stale_after_seconds: 600", tables));
    send(quote(4, CALL, "1.00", "1.05"), position(1, "MM2", CALL, 3));
    JsonNode after = advice.awaitNewest("MM2|" + CALL, has("/status", "ok"));
    for (String field :
        List.of("model", "spread_ticks", "portfolio_delta", "bid", "ask", "hedge", "flags")) {
      assertThat(after.get(field)).as(field).isEqualTo(before.get(field));
    }
    TopicReader rejects = read(Topics.REJECTS);
    await()
        .pollInSameThread()
        .atMost(TopicReader.PATIENCE)
        .until(() -> rejects.records().size() == 1);
  }

  @Test
  void withdrawsAdviceWhileTheFeedIsSilentAndOutlastsTheBroker() throws Exception {
    RunningService running =
        teardown.add(RunningService.start(kafka, "stale_after_seconds: 2", tables()));
    TopicReader advice = read(Topics.ADVICE);
    send(position(0, "MM1", CALL, 0), quote(0, CALL, "1.00", "1.15"));
    advice.awaitNewest(KEY, has("/status", "stale"));

    kafka.close();
    running.awaitReady(503);
    assertThat(running.get("/health").statusCode()).isEqualTo(200);
    kafka = EmbeddedKafka.start(kafka.port(), directory.resolve("kafka"));
    running.awaitReady(200);
    send(quote(1, CALL, "1.00", "1.10"));
    advice.awaitAny(has("/spread_ticks", 2));
  }

  private static String header(ConsumerRecord<?, ?> record, String name) {
    return new String(record.headers().lastHeader(name).value(), UTF_8);
  }
}
