package rebateadvisor.app.service;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.broker.EmbeddedKafka;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.eventtime.stream.LedgerTopology;
import rebateadvisor.app.kafka.Cluster;

/** Three instances on three brokers, with three replicas of which two must be in sync. */
@Tag("slow")
class ThreeBrokersIT {
  private static final List<String> ROOTS = SeededDay.rootsOnEach(6);
  private static final int LOAD_SECONDS = 160;

  /** Half of the least time that the load takes to send. */
  private static final int KILL_AFTER_MILLIS = 1_000;

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path directory;

  @Test
  void killingAnInstanceAndABrokerLeavesTheStatementOfAnUndisturbedRun() throws Exception {
    assertThat(disturbedStatement()).contains("MM1", "MM2").isEqualTo(undisturbedStatement());
  }

  private String disturbedStatement() throws Exception {
    try (Teardown teardown = new Teardown()) {
      List<BrokerProcess> brokers = BrokerProcess.startThree(directory, teardown);
      Cluster cluster =
          new Cluster(brokers.stream().map(BrokerProcess::address).collect(joining(",")), Map.of());
      Admin admin = teardown.add(cluster.admin());
      await()
          .atMost(TopicReader.PATIENCE.multipliedBy(2))
          .ignoreException(ExecutionException.class)
          .until(() -> admin.describeCluster().nodes().get().size() == brokers.size());
      SeededDay day = teardown.add(new SeededDay(cluster, ROOTS, directory));
      List<ServeProcess> instances = new ArrayList<>();
      for (String name : List.of("a", "b", "c")) {
        instances.add(teardown.add(serve(cluster, name)));
      }
      day.publish(Fixtures.MODEL, instances.toArray(ServeProcess[]::new));
      SeededDay.eventually(
          () ->
              assertThat(ledgerGroup(admin).members())
                  .hasSameSizeAs(instances)
                  .allMatch(
                      member ->
                          member.assignment().topicPartitions().stream()
                              .anyMatch(partition -> partition.topic().contains("by-book"))));
      // Besides a third of the partitions, this one has the ledger's group and its offsets.
      BrokerProcess coordinator = brokers.get(ledgerGroup(admin).coordinator().id());
      return statementAfter(
          day,
          cluster,
          () -> {
            instances.get(0).kill();
            coordinator.kill();
          });
    }
  }

  private String undisturbedStatement() throws Exception {
    try (Teardown teardown = new Teardown()) {
      EmbeddedKafka kafka = teardown.add(EmbeddedKafka.start(0, directory.resolve("kafka")));
      Cluster cluster = new Cluster(kafka.bootstrap(), Map.of());
      SeededDay day = teardown.add(new SeededDay(cluster, ROOTS, directory));
      day.publish(Fixtures.MODEL, teardown.add(serve(cluster, "undisturbed")));
      return statementAfter(day, cluster, () -> {});
    }
  }

  private static String statementAfter(SeededDay day, Cluster cluster, Runnable disturbance)
      throws Exception {
    day.awaitLedgerMoving();
    Future<?> load = day.startSending(LOAD_SECONDS);
    Thread.sleep(KILL_AFTER_MILLIS);
    disturbance.run();
    load.get();
    day.awaitLedgerMoving();
    day.awaitAccruals();
    Cli statement =
        Cli.run(
            "statement", "--bootstrap", cluster.bootstrap(), "--day=2023-10-23", "--format=json");
    assertThat(statement.exitCode()).as(statement.err()).isZero();
    return statement.out();
  }

  private ServeProcess serve(Cluster cluster, String name) throws Exception {
    return ServeProcess.start(
        Cli.processWords(List.of()),
        "--bootstrap=" + cluster.bootstrap(),
        SeededDay.CONFIG,
        directory.resolve(name));
  }

  private static ConsumerGroupDescription ledgerGroup(Admin admin) throws Exception {
    String group = LedgerTopology.APPLICATION_ID;
    return admin.describeConsumerGroups(List.of(group)).all().get().get(group);
  }
}
