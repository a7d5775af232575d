package rebateadvisor.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.broker.EmbeddedKafka;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.kafka.Cluster;

/**
 * SIGKILL at seeded moments under load, {@code -Dkills} times, at least twice. A failure keeps its
 * logs.
 */
@Tag("slow")
class KillsIT {
  private static final int KILLS = Integer.getInteger("kills", 3);
  private static final List<String> ROOTS = SeededDay.rootsOnEach(6);

  /** Takes at least two seconds to send, so each kill falls within it. */
  private static final int LOAD_SECONDS = 160;

  private static final int LATEST_KILL_MILLIS = 2_000;
  private static final int LATEST_KILL_AT_START_MILLIS = 8_000;

  /** Logged for each book that a start takes up again, before the streams have restored it. */
  private static final String TAKING_UP = ": serving model";

  private static final String READY = "Advising.";

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path directory;

  private final Teardown teardown = new Teardown();

  @AfterEach
  void stop() {
    teardown.close();
  }

  @Test
  void theBrokerDiesWithTheService() throws Exception {
    int port = BrokerProcess.freePorts(1).get(0);
    killAndCompare("--embedded-kafka=" + port, "127.0.0.1:" + port);
  }

  @Test
  void theBrokerIsSeparate() throws Exception {
    EmbeddedKafka kafka = teardown.add(EmbeddedKafka.start(0, directory.resolve("kafka")));
    killAndCompare("--bootstrap=" + kafka.bootstrap(), kafka.bootstrap());
  }

  private void killAndCompare(String brokerFlag, String bootstrap) throws Exception {
    ServeProcess service = serve(brokerFlag);
    service.get("/health");
    SeededDay day =
        teardown.add(
            new SeededDay(
                new Cluster(bootstrap, Map.of()),
                ROOTS,
                directory,
                (KILLS + 1) * 2 * LOAD_SECONDS));
    day.publish(Fixtures.MODEL, service);
    day.awaitLedgerMoving();

    SplittableRandom moments = new SplittableRandom(KILLS);
    int killsInRecovery = 0;
    for (int kills = 0; kills < KILLS; ) {
      Future<?> load = day.startSending(LOAD_SECONDS);
      Thread.sleep(moments.nextInt(LATEST_KILL_MILLIS));
      service.kill();
      kills++;
      service = serve(brokerFlag);
      // The second kill, and every fourth from there, interrupts the recovery from the one before.
      if (kills % 4 == 1 && kills < KILLS) {
        if (kills == 1) {
          awaitTakingUp(service);
        } else {
          Thread.sleep(moments.nextInt(LATEST_KILL_AT_START_MILLIS));
        }
        service.kill();
        kills++;
        if (service.logged().contains(TAKING_UP) && !service.logged().contains(READY)) {
          killsInRecovery++;
        }
        service = serve(brokerFlag);
      }
      service.get("/health");
      load.get();
      day.awaitLedgerMoving();
    }
    day.awaitAccruals();
    assertThat(killsInRecovery).as("kills during a recovery").isPositive();
  }

  private static void awaitTakingUp(ServeProcess service) {
    await()
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(10))
        .atMost(TopicReader.PATIENCE)
        .until(() -> service.logged().contains(TAKING_UP));
  }

  private ServeProcess serve(String brokerFlag) throws Exception {
    return teardown.add(
        ServeProcess.start(
            Cli.processWords(List.of()), brokerFlag, SeededDay.CONFIG, directory.resolve("serve")));
  }
}
