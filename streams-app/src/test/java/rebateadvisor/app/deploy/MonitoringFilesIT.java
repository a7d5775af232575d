package rebateadvisor.app.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static rebateadvisor.app.deploy.DeployFiles.RULES;
import static rebateadvisor.app.deploy.DeployFiles.found;
import static rebateadvisor.app.deploy.DeployFiles.page;
import static rebateadvisor.app.deploy.DeployFiles.path;
import static rebateadvisor.app.deploy.DeployFiles.queries;
import static rebateadvisor.app.deploy.DeployFiles.tree;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Programs;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.state.Json;

class MonitoringFilesIT {
  private final List<JsonNode> rules = tree(RULES).findParents("alert");
  private final List<String> names = tree(RULES).findValuesAsText("alert");

  @Test
  void promtoolAcceptsTheConfigAndTheRulesAndTheirTestsPass() throws Exception {
    Promtool.passes(
        "", "check", "config", "--syntax-only", path("prometheus/prometheus.yml").toString());
    Promtool.passes("", "check", "rules", "--lint-fatal", path(RULES).toString());
    Promtool.passes("", "test", "rules", path("prometheus/rules.test.yml").toString());
  }

  @Test
  void alertmanagerAcceptsItsConfigAndRoutesEachTeam() throws Exception {
    for (String team : List.of("surveillance", "operations")) {
      Process routed =
          new ProcessBuilder(
                  Programs.find("amtool").toString(),
                  "config",
                  "routes",
                  "test",
                  "--config.file=" + path("alertmanager/alertmanager.yml"),
                  "--verify.receivers=" + team,
                  "team=" + team)
              .redirectErrorStream(true)
              .start();
      String said = new String(routed.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      assertThat(routed.waitFor()).as(said).isZero();
    }
  }

  @Test
  void everyQueryOfTheDashboardIsValidPromQl(@TempDir Path directory) throws Exception {
    List<Map<String, String>> asRules =
        queries().stream().map(query -> Map.of("record", "query", "expr", query)).toList();
    Path file = directory.resolve("queries.json");
    Files.write(
        file, Json.write(Map.of("groups", List.of(Map.of("name", "all", "rules", asRules)))));
    Promtool.passes("", "check", "rules", "--lint=none", file.toString());
  }

  @Test
  void everyRuleIsTestedFiringAndNotFiring() {
    List<JsonNode> cases = tree("prometheus/rules.test.yml").findParents("alertname");
    for (boolean quiet : new boolean[] {true, false}) {
      assertThat(cases)
          .filteredOn(test -> test.get("exp_alerts").isEmpty() == quiet)
          .map(test -> test.get("alertname").asText())
          .hasSameElementsAs(names);
    }
  }

  @Test
  void everyCriticalAlertOfTheServiceFiresACriticalRule() {
    List<String> covered =
        rules.stream()
            .filter(rule -> rule.at("/labels/severity").asText().equals("critical"))
            .flatMap(
                rule ->
                    found("rebate_alerts_active\\{kind=~?\"([^\"]+)", rule.get("expr").asText())
                        .stream())
            .flatMap(kinds -> Stream.of(kinds.split("\\|", -1)))
            .toList();

    assertThat(covered)
        .hasSameElementsAs(
            Stream.of(AlertKind.values())
                .filter(kind -> kind.severity() == AlertKind.Severity.CRITICAL)
                .map(AlertKind::label)
                .toList());
  }

  @Test
  void theRunbookHasAnEntryForEachRuleAndEachKindOfAlertAndNoOther() {
    List<String> kinds = Stream.of(AlertKind.values()).map(AlertKind::label).toList();
    assertThat(found("(?m)^### (\\S+)\\n\\n[^#\\s]", page("operating/runbook.md")))
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(names.stream(), kinds.stream()).toList());
    assertThat(rules)
        .allSatisfy(
            rule ->
                assertThat(rule.at("/annotations/runbook").asText())
                    .isEqualTo(
                        "docs/operating/runbook.md#"
                            + rule.get("alert").asText().toLowerCase(Locale.ROOT)));
  }
}
