package rebateadvisor.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.broker.EmbeddedKafka;
import rebateadvisor.app.kafka.Topics;

@Tag("slow")
class RecoveryIT extends BrokerTest {
  private static final Duration OUTAGE = Duration.ofSeconds(30);

  @Test
  void everyPartitionerGivesTheSameAdviceAndAccrualsThroughHalfAMinuteWithoutTheBroker()
      throws Exception {
    List<String> roots = List.of("JAVA", "CRC", "NOKEY");
    SeededDay day = teardown.add(new SeededDay(cluster, roots, directory));
    RunningService running =
        teardown.add(
            RunningService.start(
                kafka,
                SeededDay.CONFIG,
                roots.stream()
                    .map(
                        root ->
                            Fixtures.tables(
                                Fixtures.MODEL.replace("SPY", root), directory.resolve(root)))
                    .toArray(Path[]::new)));
    day.sendNextPart();
    day.awaitAdvice(Fixtures.MODEL, 0);
    read(Topics.ACCRUALS).awaitAny(accrual -> true);

    day.sendNextPart();
    kafka.close();
    long backNanos = System.nanoTime() + OUTAGE.toNanos();
    running.awaitReady(503);
    do {
      Thread.sleep(1_000);
      assertThat(running.get("/ready").statusCode()).isEqualTo(503);
      assertThat(running.get("/health").statusCode()).isEqualTo(200);
    } while (System.nanoTime() < backNanos);
    assertThat(running.get("/ready").body()).contains("Kafka does not answer");
    kafka = EmbeddedKafka.start(kafka.port(), directory.resolve("kafka"));
    running.awaitReady(200);

    day.sendNextPart();
    day.awaitAdvice(Fixtures.MODEL, 0);
    day.awaitAccruals();
    running.service().throwIfFailed();
  }

  @Test
  void aRestartGivesTheSameAdviceAndAccrualsWhateverIsWiped() throws Exception {
    SeededDay day = teardown.add(new SeededDay(cluster, List.of("SPY"), directory));
    Path state = directory.resolve("state");
    List<List<String>> wipes =
        List.of(List.of(), List.of("streams"), List.of("tables"), List.of("streams", "tables"));
    for (List<String> wiped : wipes) {
      for (String folder : wiped) {
        assertThat(state.resolve(folder)).isNotEmptyDirectory();
        PathUtils.deleteDirectory(state.resolve(folder));
      }
      long startedMillis = System.currentTimeMillis();
      try (RunningService running =
          RunningService.start(kafka, SeededDay.CONFIG, StateDirectory.claim(state), List.of())) {
        if (wiped.isEmpty()) {
          publish(SeededDay.model(Fixtures.MODEL, "SPY"));
          SeededDay.eventually(
              () ->
                  assertThat(running.service().catalog().current(SeededDay.book("SPY")))
                      .isNotNull());
        } else {
          day.awaitAdvice(Fixtures.MODEL, startedMillis);
        }
        day.sendNextPart();
        day.awaitAdvice(Fixtures.MODEL, startedMillis);
        if (wiped.size() == 2) {
          day.awaitAccruals();
        }
      }
    }
  }
}
