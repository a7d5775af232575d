package rebateadvisor.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.broker.EmbeddedKafka;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.models.ChangeSource;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.models.topic.ModelTopics;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/** This build takes over the topics and the state directory of a released one, in mid-minute. */
@Tag("slow")
class UpgradeIT extends BrokerTest {
  private static final String FIRST_RELEASE = "b03110e";
  private static final List<String> ROOTS = List.of("SPY", "QQQ");
  private static final int STOP_SECONDS = 270;
  private static final int END_SECONDS = 600;

  @Test
  void theStatementIsThatOfAnUndisturbedRunOfTheRelease() throws Exception {
    List<String> release = Releases.launcher(FIRST_RELEASE);
    EmbeddedKafka other = teardown.add(EmbeddedKafka.start(0, directory.resolve("other")));
    ServeProcess reference = serve(release, other, "undisturbed");
    finish(begin(reference, other), other);
    assertThat(reference.terminate()).isZero();

    ServeProcess released = serve(release, kafka, "upgraded");
    SeededDay day = begin(released, kafka);
    // It has written ahead of its watermark, and holds an open minute and buffered events.
    day.awaitAccruals();
    assertThat(released.terminate()).isZero();
    long upgradedMillis = System.currentTimeMillis();
    ServeProcess upgraded = serve(Cli.processWords(List.of()), kafka, "upgraded");
    finish(day, kafka);

    day.awaitAdvice(Fixtures.MODEL, upgradedMillis);
    assertThat(statement(kafka)).contains("MM1", "MM2").isEqualTo(statement(other));
    assertThat(Fixtures.json(statement(kafka).getBytes(UTF_8)).findValues("fills"))
        .filteredOn(fills -> fills.asInt() > 0)
        .singleElement()
        .satisfies(fills -> assertThat(fills.asInt()).isEqualTo(2));
    Cli unrecorded = Cli.run("settle", "--bootstrap", kafka.bootstrap(), "--day", "2023-10-23");
    assertThat(unrecorded.exitCode()).isEqualTo(2);
    assertThat(unrecorded.err()).contains("no settings were recorded");
    assertThat(upgraded.terminate()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {FIRST_RELEASE, "99e5841"})
  void eventsThatAKilledReleaseLeftInItsInternalTopicsCountOnce(String commit) throws Exception {
    // Rare commits leave time for the kill to fall between two.
    ServeProcess released =
        serve(Releases.launcher(commit), kafka, "upgraded", "kafka: {commit.interval.ms: 4000}");
    SeededDay day = begin(released, kafka);
    day.awaitAccruals();
    int seconds = STOP_SECONDS;
    do {
      seconds += 4;
      day.sendUntil(seconds);
    } while ((unreadEvents("ledger") == 0 || unreadEvents("advice") == 0)
        && seconds < 3 * END_SECONDS - 100);
    released.kill();
    assertThat(unreadEvents("ledger")).isPositive();
    assertThat(unreadEvents("advice")).isPositive();

    long upgradedMillis = System.currentTimeMillis();
    ServeProcess upgraded = serve(Cli.processWords(List.of()), kafka, "upgraded");
    day.sendUntil(seconds + 90);

    day.awaitAccruals();
    day.awaitAdvice(Fixtures.MODEL, upgradedMillis);
    assertThat(upgraded.terminate()).isZero();
  }

  /** The committed records of books in that stream's internal topic, past its committed offsets. */
  private long unreadEvents(String stream) {
    String group = "rebate-advisor-" + stream;
    Cluster its = new Cluster(kafka.bootstrap(), Map.of());
    try (Admin admin = its.admin();
        KafkaTopicStore topics = new KafkaTopicStore(its)) {
      Map<TopicPartition, OffsetAndMetadata> read =
          its.await(
              admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata(),
              "read offsets");
      List<String> keys = new ArrayList<>();
      for (TopicStore.Span span : topics.spans(group + "-by-book-repartition")) {
        long from = read.getOrDefault(span.partition(), new OffsetAndMetadata(0)).offset();
        topics.read(
            topics.committed(span.between(from, span.to())),
            record -> {
              // The first release sent its progress under each book's key too.
              if (stream.equals("advice") || record.value()[0] == 'e' || record.value()[0] == 'o') {
                keys.add(record.key());
              }
            });
      }
      return keys.size();
    }
  }

  private ServeProcess serve(List<String> launcher, EmbeddedKafka broker, String name)
      throws Exception {
    return serve(launcher, broker, name, "");
  }

  private ServeProcess serve(
      List<String> launcher, EmbeddedKafka broker, String name, String config) throws Exception {
    SeededDay.createInputs(new Cluster(broker.bootstrap(), Map.of()));
    return teardown.add(
        ServeProcess.start(
            launcher,
            "--bootstrap=" + broker.bootstrap(),
            SeededDay.CONFIG + config,
            directory.resolve(name)));
  }

  private SeededDay begin(ServeProcess service, EmbeddedKafka broker) throws Exception {
    service.get("/health");
    Cluster its = new Cluster(broker.bootstrap(), Map.of());
    try (EventSender commands = new EventSender(its)) {
      ROOTS.forEach(
          root ->
              commands.send(
                  ModelTopics.COMMANDS,
                  ModelCommand.serve(
                      SeededDay.model(Fixtures.MODEL, root),
                      ChangeSource.COMMAND_LINE,
                      "a test",
                      null)));
    }
    SeededDay.eventually(
        () ->
            assertThat(service.logged())
                .contains(ROOTS.stream().map(root -> SeededDay.book(root) + ": serving").toList()));
    SeededDay day =
        teardown.add(new SeededDay(its, ROOTS, directory.resolve("day" + broker.port())));
    day.leaveOutLockedQuotes();
    sendFill(broker, STOP_SECONDS - 20, "F1");
    day.sendUntil(STOP_SECONDS);
    return day;
  }

  private static void finish(SeededDay day, EmbeddedKafka broker) throws Exception {
    sendFill(broker, STOP_SECONDS + 10, "F1");
    sendFill(broker, STOP_SECONDS + 11, "F2");
    day.sendUntil(END_SECONDS);
    day.awaitAccruals();
  }

  private static void sendFill(EmbeddedKafka broker, int seconds, String id) {
    try (EventSender fills = new EventSender(new Cluster(broker.bootstrap(), Map.of()))) {
      fills.send(
          new Event.Fill(
              Fixtures.nanos(seconds),
              "MM1",
              Fixtures.CALL,
              Side.BID,
              Fixtures.price("1.00"),
              1,
              id));
      fills.flush();
    }
  }

  private static String statement(EmbeddedKafka broker) {
    Cli statement =
        Cli.run(
            "statement",
            "--bootstrap",
            broker.bootstrap(),
            "--day",
            "2023-10-23",
            "--format",
            "json");
    assertThat(statement.exitCode()).as(statement.err()).isZero();
    return statement.out();
  }
}
