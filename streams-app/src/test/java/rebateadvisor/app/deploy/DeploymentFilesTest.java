package rebateadvisor.app.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static rebateadvisor.app.deploy.DeployFiles.found;
import static rebateadvisor.app.deploy.DeployFiles.page;
import static rebateadvisor.app.deploy.DeployFiles.path;
import static rebateadvisor.app.deploy.DeployFiles.queries;
import static rebateadvisor.app.deploy.DeployFiles.text;
import static rebateadvisor.app.deploy.DeployFiles.texts;
import static rebateadvisor.app.deploy.DeployFiles.tree;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.config.ServiceConfig;

/** What the files of a deployment must agree on, with each other and with the program. */
class DeploymentFilesTest {
  private static final int SHUTDOWN_SECONDS = 25;

  private final JsonNode compose = tree("compose.yaml");
  private final JsonNode advisor = compose.at("/services/advisor");
  private final JsonNode statefulSet = tree("kubernetes/stateful-set.yaml");
  private final JsonNode pod = statefulSet.at("/spec/template/spec");
  private final JsonNode container = pod.at("/containers/0");
  private final JsonNode kustomization = tree("kubernetes/kustomization.yaml");

  private static String flag(JsonNode arguments, String name) {
    return found("--" + name + "=(\\S+)", String.join(" ", texts(arguments))).get(0);
  }

  @Test
  void theProgramKnowsTheFlagsAndTheConfigKeys() {
    String help = Cli.run("serve", "--help").out();
    for (JsonNode arguments : List.of(advisor.get("command"), container.get("args"))) {
      assertThat(found("(--[a-z-]+)", help))
          .containsAll(found("(--[a-z-]+)", arguments.toString()));
    }
    assertThat(help)
        .contains(
            advisor.get("environment").fieldNames().next(), container.at("/env/1/name").asText());
    for (String config : List.of("service.yaml", "kubernetes/config.yaml")) {
      assertThat(ServiceConfig.parse(text(config)).ledger().zone().getId())
          .isEqualTo("America/New_York");
    }
  }

  @Test
  void composePublishesOnLoopbackOnlyAndMountsWhatExists() {
    for (JsonNode service : compose.get("services")) {
      assertThat(texts(service.get("ports"))).allMatch(port -> port.startsWith("127.0.0.1:"));
      for (String volume : texts(service.get("volumes"))) {
        String source = volume.substring(0, volume.indexOf(':'));
        if (source.startsWith("./")) {
          assertThat(path(source)).exists();
        } else {
          assertThat(compose.get("volumes").has(source)).as(source).isTrue();
        }
      }
    }
  }

  @Test
  void eachServiceOfComposeFindsTheNext() {
    JsonNode command = advisor.get("command");
    assertThat(compose.at("/services/kafka/environment/KAFKA_ADVERTISED_LISTENERS").asText())
        .contains("://" + flag(command, "bootstrap") + ",");
    assertThat(texts(advisor.get("volumes")))
        .contains(
            "state:" + flag(command, "state-dir"),
            "./service.yaml:" + flag(command, "config") + ":ro");

    JsonNode scrape = tree("prometheus/prometheus.yml").at("/scrape_configs/0");
    assertThat(texts(scrape.findValue("targets")))
        .containsExactly("advisor:" + flag(command, "http-port"));
    assertThat(found("job=\"(.*?)\"", String.join(" ", queries())))
        .containsOnly(scrape.get("job_name").asText());
    String secret = compose.at("/services/prometheus/secrets/0").asText();
    assertThat(scrape.findValue("credentials_file").asText()).isEqualTo("/run/secrets/" + secret);
    assertThat(
            advisor
                .get("environment")
                .has(compose.get("secrets").get(secret).get("environment").asText()))
        .isTrue();

    assertThat(texts(compose.at("/services/grafana/volumes")))
        .contains(
            "./grafana/dashboards:"
                + tree("grafana/provisioning/dashboards/rebate-advisor.yaml")
                    .findValue("path")
                    .asText()
                + ":ro");
  }

  @Test
  void kubernetesSelectsThePodsAndNamesWhatExists() {
    JsonNode labels = statefulSet.at("/spec/template/metadata/labels");
    List<JsonNode> resources =
        texts(kustomization.get("resources")).stream()
            .map(name -> tree("kubernetes/" + name))
            .toList();
    assertThat(resources)
        .map(resource -> resource.at("/spec/selector"))
        .map(selector -> selector.has("matchLabels") ? selector.get("matchLabels") : selector)
        .containsOnly(labels);
    assertThat(resources)
        .filteredOn(resource -> resource.at("/spec/clusterIP").asText().equals("None"))
        .map(resource -> resource.at("/metadata/name").asText())
        .containsExactly(statefulSet.at("/spec/serviceName").asText());
    assertThat(kustomization.get("configMapGenerator").findValuesAsText("name"))
        .contains(
            pod.findValue("configMap").get("name").asText(),
            pod.findValue("configMapKeyRef").get("name").asText());
    assertThat(page("operating/deployment.md"))
        .contains("secret generic " + pod.findValue("secretKeyRef").get("name").asText());
    assertThat(container.at("/ports/0/containerPort").asText())
        .isEqualTo(flag(container.get("args"), "http-port"));
    assertThat(container.findValuesAsText("mountPath"))
        .contains(flag(container.get("args"), "state-dir"), "/tmp");
  }

  @Test
  void onlyReadinessDependsOnKafka() {
    assertThat(container.at("/readinessProbe/httpGet/path").asText()).isEqualTo("/ready");
    assertThat(container.at("/livenessProbe/httpGet/path").asText()).isEqualTo("/health");
    assertThat(container.at("/startupProbe/httpGet/path").asText()).isEqualTo("/health");
  }

  @Test
  void bothRunThisVersionAsTheImagesUserWithTimeToStop() {
    String version = found("<version>(.*)</version>", text("../pom.xml")).get(0);
    assertThat(advisor.get("image").asText()).endsWith(":" + version);
    assertThat(kustomization.at("/images/0/newTag").asText()).isEqualTo(version);
    assertThat(found("(?m)^USER (\\d+):", text("Dockerfile")))
        .containsExactly(pod.at("/securityContext/runAsUser").asText())
        .doesNotContain("0");
    assertThat(pod.get("terminationGracePeriodSeconds").asInt()).isGreaterThan(SHUTDOWN_SECONDS);
    assertThat(Duration.parse("PT" + advisor.get("stop_grace_period").asText()).toSeconds())
        .isGreaterThan(SHUTDOWN_SECONDS);
  }
}
