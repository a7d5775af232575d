package rebateadvisor.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.BruteForceLedger;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;

class LedgerServiceIT extends BrokerTest {
  @Test
  void paysWhatBruteForceDoesFromUnkeyedPartitionsAcrossABacklogAndARestart() throws Exception {
    Topics.ensure(cluster, List.of(Topics.MARKET), 6);
    Topics.ensure(cluster, List.of(Topics.MAKERS), 4);
    Path tables = Fixtures.tables(Fixtures.MODEL, directory.resolve("spy"));
    String config = BruteForceLedger.CONFIG + "models: {mode: pinned}\nstale_after_seconds: 3";
    List<Event> events = BruteForceLedger.randomEvents(42, 3_600);
    List<Event> arriving = BruteForceLedger.shuffled(events, 42);
    int third = arriving.size() / 3;

    scatter(arriving.subList(0, third));
    TopicReader accruals;
    try (RunningService first = RunningService.start(kafka, config, tables)) {
      accruals = read(Topics.ACCRUALS);
      accruals.awaitAny(accrual -> true);
      scatter(arriving.subList(third, 2 * third));
    }
    RunningService second = teardown.add(RunningService.start(kafka, config, tables));
    scatter(arriving.subList(2 * third, arriving.size()));

    Map<String, BigDecimal> expected =
        BruteForceLedger.expected(
            events, new TreeMap<>(Map.of(0L, Fixtures.design(Fixtures.MODEL))));
    await()
        .pollInSameThread()
        .atMost(TopicReader.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(
                        BruteForceLedger.sums(
                            accruals.records().stream()
                                .map(record -> Accrual.read(record.value()))
                                .toList()))
                    .isEqualTo(expected));
    assertThat(second.get("/metrics").body()).contains("rebate_events_late_total 0.0");
    read(Topics.ALERTS).awaitAny(has("/kind", "feed_stale"));
  }

  /** Sends with no key, each to a partition of its own choosing. */
  @SuppressWarnings("FutureReturnValueIgnored") // A lost event would fail the comparison.
  private void scatter(List<Event> events) {
    SplittableRandom random = new SplittableRandom(events.size());
    try (KafkaProducer<String, byte[]> producer = cluster.producer()) {
      for (Event event : events) {
        producer.send(
            new ProducerRecord<>(
                Topics.of(event),
                random.nextInt(event instanceof Event.OfMaker ? 4 : 6),
                null,
                EventJson.write(event)));
      }
    }
  }
}
