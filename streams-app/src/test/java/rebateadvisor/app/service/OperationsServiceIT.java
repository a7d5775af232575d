package rebateadvisor.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;
import static rebateadvisor.app.Fixtures.CALL;
import static rebateadvisor.app.Fixtures.position;
import static rebateadvisor.app.Fixtures.quote;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.alert.topic.AlertTopic;
import rebateadvisor.app.deploy.DeployFiles;
import rebateadvisor.app.deploy.Promtool;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.web.view.AlertLog;

class OperationsServiceIT extends BrokerTest {
  private RunningService start(String config) throws IOException {
    return RunningService.start(
        kafka, config, Fixtures.tables(Fixtures.MODEL, directory.resolve("spy")));
  }

  @Test
  void exportsAllThatTheRulesTheDashboardAndTheManualName() throws Exception {
    RunningService running = teardown.add(start("ledger: {budget_per_day: 1000}"));
    send(
        position(0, "MM1", CALL, 1),
        quote(0, CALL, "1.00", "1.15"),
        quote(70, CALL, "1.00", "1.10"));
    List<String> queries = DeployFiles.serviceQueries();
    await()
        .atMost(TopicReader.PATIENCE)
        .untilAsserted(
            () -> {
              Scrape now = new Scrape(running.get("/metrics").body());
              assertThat(queries).flatMap(now::lacks).isEmpty();
              assertThat(now.text()).containsPattern("(?m)^rebate_ready 1");
            });

    Scrape scrape = new Scrape(running.get("/metrics").body());
    assertThat(
            List.of(
                "rate(rebate_events_total[5m]) / rebate_absent",
                "sum by (maker) (rebate_events_total)",
                "rebate_events_total{type=~\"quote|gossip\"}"))
        .allSatisfy(wrong -> assertThat(scrape.lacks(wrong)).hasSize(1));
    assertThat(
            DeployFiles.found("(?m)^\\| `(rebate_\\w+)", DeployFiles.page("reference/metrics.md")))
        .containsExactlyInAnyOrderElementsOf(
            DeployFiles.found("# TYPE (rebate_\\w++)(?<!_max)", scrape.text()));
    assertThat(scrape.text()).doesNotContain("MM1");
    Promtool.passes(scrape.text(), "check", "metrics");
  }

  @Test
  void raisesRisingRejectsOnceAndClearsThemOnStopping() throws Exception {
    TopicReader alerts;
    String key;
    try (RunningService running = start("alerts: {rejects_per_minute: 5}")) {
      alerts = read(Topics.ALERTS);
      key = "rejects_rising||" + InstanceAlerts.nameOf(running.service().httpPort());
      for (int i = 0; i < 20; i++) {
        sender.send(Topics.MARKET, null, "{".getBytes(UTF_8));
      }
      JsonNode raised = alerts.awaitNewest(key, has("/state", "raised"));
      assertThat(raised.get("message").asText()).contains("commonest reason is not_json");
      assertThat(Fixtures.violations("alerts", raised)).isEmpty();
      assertThat(running.get("/metrics").body())
          .contains(
              "rebate_alerts_total{kind=\"rejects_rising\"} 1",
              "rebate_alerts_active{kind=\"rejects_rising\"} 1");
    }
    assertThat(alerts.records())
        .filteredOn(record -> key.equals(record.key()))
        .map(record -> Fixtures.json(record.value()).get("state").asText())
        .containsExactly("raised", "cleared");
  }

  @Test
  void aModelEntryOfANewerFormatStopsTheInstance() throws Exception {
    RunningService running = teardown.add(RunningService.start(kafka, ""));

    sender.send(Topics.MODELS, "SPY", "{\"format\":2}".getBytes(UTF_8));
    sender.flush();

    await()
        .atMost(TopicReader.PATIENCE)
        .untilAsserted(
            () ->
                assertThatThrownBy(running.service()::throwIfFailed)
                    .rootCause()
                    .hasMessageContaining("has format 2"));
  }

  @Test
  void aStartingInstanceClearsWhatItLeftWhenKilledAndNothingElse() throws Exception {
    Topics.ensure(cluster, List.of(Topics.ALERTS), 1);
    sender.send(Topics.ALERTS, "any", "not an alert".getBytes(UTF_8));
    sender.flush();
    try (AlertSender out = new AlertSender(cluster)) {
      InstanceAlerts killed = new InstanceAlerts("a:8080", out::send);
      killed.raise(AlertKind.REJECTS_RISING, "", "left standing");
      killed.raise(AlertKind.TABLES_FAILED, "SPY", "mended");
      killed.clear(AlertKind.TABLES_FAILED, "SPY");
      killed.raise(AlertKind.FLICKER, "SPY", "about a maker of the same name");
      new InstanceAlerts("b:8080", out::send).raise(AlertKind.REJECTS_RISING, "", "another's");
      TopicReader topic = read(Topics.ALERTS);
      await()
          .pollInSameThread()
          .atMost(TopicReader.PATIENCE)
          .until(() -> topic.records().size() == 6);
    }

    List<Alert> told = new ArrayList<>();
    AlertLog found = new AlertLog();
    read(Topics.ALERTS).records().forEach(AlertTopic.ALERTS.values(found::add));
    new InstanceAlerts("a:8080", told::add).clearLeftovers(found.standing());
    assertThat(told)
        .map(Alert::key, Alert::state)
        .containsExactly(tuple("rejects_rising||a:8080", Alert.State.CLEARED));
  }
}
