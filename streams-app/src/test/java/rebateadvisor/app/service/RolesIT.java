package rebateadvisor.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static rebateadvisor.app.service.SeededDay.eventually;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.config.Mode;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.eventtime.stream.LedgerTopology;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.app.models.topic.ModelTopics;
import rebateadvisor.app.web.HttpAccess;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.solver.model.Model;

/** Instances that each do a part of the work. */
class RolesIT extends BrokerTest {
  private static final List<String> ROOTS = SeededDay.rootsOnEach(2);
  private static final String CONFIG =
      SeededDay.CONFIG + "partitions: 2\nalerts: {ledger_stall_seconds: 10}\n";

  @Test
  void adviceAloneSaysThatNoLedgerRunsUntilOneDoes() throws Exception {
    SeededDay day = teardown.add(new SeededDay(cluster, List.of("SPY"), directory));
    Path tables = Fixtures.tables(Fixtures.MODEL, directory.resolve("spy"));
    RunningService advice = start(Role.ADVICE, CONFIG, tables);
    day.sendNextPart();
    day.awaitAdvice(Fixtures.MODEL, 0);
    eventually(
        () -> assertThat(advice.get("/api/status").body()).contains("no instance runs the ledger"));
    assertThat(members(LedgerTopology.APPLICATION_ID)).isEmpty();

    RunningService ledger = start(Role.LEDGER, CONFIG, tables);

    read(Topics.MODELS).awaitAny(has("/action", "live"));
    day.awaitAccruals();
    eventually(() -> assertThat(advice.get("/api/status").body()).contains("\"ledger_stalls\":[]"));
    assertThat(ledger.get("/metrics").body())
        .contains("rebate_advising 0.0", "rebate_ready 1.0")
        .doesNotContain("rebate_advice_total");
  }

  @Test
  void anInstanceHoldsTheTablesOfItsOwnBooksAndFetchesAnotherToShowIt() throws Exception {
    String config = CONFIG + "kafka: {num.standby.replicas: 0, acceptable.recovery.lag: 1000000}";
    List<RunningService> instances =
        List.of(start(Role.LEDGER, config), start(Role.LEDGER, config));
    ROOTS.forEach(root -> publish(SeededDay.model(Fixtures.MODEL, root)));

    eventually(
        () ->
            assertThat(instances.stream().flatMap(RolesIT::held))
                .hasSameSizeAs(ROOTS)
                .doesNotHaveDuplicates());

    for (RunningService instance : instances) {
      for (String root : ROOTS) {
        eventually(
            () ->
                assertThat(instance.get("/api/curve?book=" + SeededDay.book(root)).statusCode())
                    .isEqualTo(200));
      }
    }
  }

  @Test
  void aLongSolveOfOneBookHoldsUpNoOtherBooksTables() throws Exception {
    Model endless =
        ModelFile.parse(
            Fixtures.MODEL.replace("limit: 3", "limit: 300") + "numerics: {time_steps: 100000000}",
            "test");
    Model quick = SeededDay.model(Fixtures.MODEL, "QQQ");
    RunningService advice = start(Role.ADVICE, CONFIG);

    // As the ledger of another instance writes them, once it has solved them.
    for (Model model : List.of(endless, quick)) {
      sender.send(
          ModelTopics.MODELS,
          new ModelEntry(
              "2023-10-23T13:30:00Z",
              model.book().name(),
              ModelEntry.Action.LIVE,
              ModelVersion.of(model),
              "a test",
              "2023-10-23T13:30:00Z",
              Mode.PINNED,
              null,
              null,
              null,
              ModelFile.toJson(model),
              null,
              null));
    }

    eventually(
        () -> assertThat(advice.service().catalog().current(quick.book().name())).isNotNull());
    assertThat(advice.get("/ready").body()).contains("building tables");
  }

  private static Stream<String> held(RunningService instance) {
    return ROOTS.stream()
        .filter(root -> instance.service().catalog().current(SeededDay.book(root)) != null);
  }

  private RunningService start(Role role, String config, Path... tables) throws IOException {
    StateDirectory state = StateDirectory.claim(null);
    RunningService running =
        teardown.add(
            new RunningService(
                Service.start(
                    List.of(tables),
                    new Service.Broker.External(kafka.bootstrap()),
                    HttpAccess.loopback(0),
                    state,
                    ServiceConfig.parse(config),
                    role),
                state));
    running.awaitReady(200);
    return running;
  }
}
