package rebateadvisor.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static rebateadvisor.app.Fixtures.CALL;

import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;

class PartitionsIT extends TopicAdminTest {
  @Test
  void aChangedNumberOfPartitionsIsRefusedWithTheOldOne() throws Exception {
    startBroker(Map.of());
    try (RunningService first = startService("partitions: 2")) {
      awaitRecord(Topics.MODELS);
      first.service().throwIfFailed();
    }

    assertThat(refusal("partitions: 3"))
        .contains("error: partitions must stay 2", "but is 3")
        .doesNotContainIgnoringCase("reset");
  }

  /** Left to Kafka's default, the streams would look for new partitions after five minutes. */
  @Test
  void bothStreamsReadPartitionsAddedToTheInputs() throws Exception {
    startBroker(Map.of());
    teardown.add(startService("partitions: 1"));
    awaitRecord(Topics.MODELS);
    // A client refreshes its metadata now and then while it starts, so let both settle first.
    assertAdvisesAndAccrues();

    NewPartitions two = NewPartitions.increaseTo(2);
    admin.createPartitions(Map.of(Topics.MARKET, two, Topics.MAKERS, two)).all().get();
    try (KafkaProducer<String, byte[]> producer = cluster.producer()) {
      for (Event event :
          List.of(
              Fixtures.position(130, "MM2", CALL, 0),
              Fixtures.makerQuote(130, "MM2", CALL, "1.05", "1.10"),
              Fixtures.quote(200, CALL, "1.00", "1.15"))) {
        producer
            .send(new ProducerRecord<>(Topics.of(event), 1, null, EventJson.write(event)))
            .get();
      }
    }

    for (String topic : List.of(Topics.ADVICE, Topics.ACCRUALS)) {
      TopicReader reader = teardown.add(new TopicReader(cluster, topic));
      await(topic)
          .pollInSameThread()
          .atMost(TopicReader.PATIENCE)
          .until(() -> reader.records().stream().anyMatch(each -> each.key().contains("MM2")));
    }
  }
}
