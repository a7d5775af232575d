package rebateadvisor.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.advice.stream.AdviceTopology;
import rebateadvisor.app.eventtime.stream.LedgerTopology;
import rebateadvisor.app.kafka.Topics;

@Tag("slow")
class FailoverIT extends BrokerTest {
  private static final List<String> ROOTS = SeededDay.rootsOnEach(6);
  private static final String SECOND_MODEL =
      Fixtures.MODEL.replace("running_penalty: 0.05", "running_penalty: 0.08");

  @Test
  void twoProcessesShareTheWorkAndOneTakesOverWhenTheOtherIsKilled() throws Exception {
    SeededDay day = teardown.add(new SeededDay(cluster, ROOTS, directory));
    ServeProcess victim =
        teardown.add(ServeProcess.start(kafka, SeededDay.CONFIG, directory.resolve("a")));
    ServeProcess survivor =
        teardown.add(ServeProcess.start(kafka, SeededDay.CONFIG, directory.resolve("b")));
    for (String group : List.of(AdviceTopology.APPLICATION_ID, LedgerTopology.APPLICATION_ID)) {
      SeededDay.eventually(
          () ->
              assertThat(members(group))
                  .hasSize(2)
                  .allMatch(
                      member ->
                          member.assignment().topicPartitions().stream()
                              .anyMatch(partition -> partition.topic().contains("by-book"))));
    }
    ROOTS.forEach(root -> publish(SeededDay.model(Fixtures.MODEL, root)));
    for (ServeProcess instance : List.of(victim, survivor)) {
      SeededDay.eventually(
          () ->
              assertThat(instance.logged())
                  .contains(
                      ROOTS.stream().map(root -> SeededDay.book(root) + ": serving").toList()));
    }
    day.sendNextPart();
    for (ServeProcess instance : List.of(victim, survivor)) {
      for (String work :
          List.of("advice_total\\S* [1-9]", "spend_today", "solve_seconds_count [1-9]")) {
        SeededDay.eventually(
            () -> assertThat(instance.get("/metrics")).containsPattern("(?m)^rebate_" + work));
      }
      try (Stream<Path> files = Files.walk(instance.state())) {
        // A store for each of the six partitions, half of them standbys.
        assertThat(files.filter(file -> file.endsWith("waiting/CURRENT"))).hasSize(6);
      }
    }

    // Killed with events, an open transaction and changes of model in hand.
    day.sendNextPart();
    ROOTS.forEach(root -> publish(SeededDay.model(SECOND_MODEL, root)));
    day.sendNextPart();
    victim.kill();
    long killedMillis = System.currentTimeMillis();
    day.sendNextPart();
    long adviceMillis = pauseMillis(Topics.ADVICE, killedMillis);
    day.sendNextPart();
    System.out.printf(
        "After the kill, every book had advice again in %d ms and accruals in %d ms%n",
        adviceMillis, pauseMillis(Topics.ACCRUALS, killedMillis));

    day.awaitAdvice(SECOND_MODEL, killedMillis);
    day.awaitAccruals();
    assertThat(read(Topics.MODELS).records()).hasSize(2 * ROOTS.size());
    assertThat(survivor.terminate()).isZero();
  }

  /** How long after that time the last of the books had a record written. */
  private long pauseMillis(String topic, long sinceMillis) {
    TopicReader reader = read(topic);
    Map<String, Long> firstByBook = new HashMap<>();
    SeededDay.eventually(
        () -> {
          reader.records().stream()
              .filter(record -> record.timestamp() > sinceMillis)
              .forEach(
                  record ->
                      firstByBook.merge(
                          Fixtures.json(record.value()).get("book").asText(),
                          record.timestamp(),
                          Math::min));
          assertThat(firstByBook).hasSameSizeAs(ROOTS);
        });
    return Collections.max(firstByBook.values()) - sinceMillis;
  }
}
