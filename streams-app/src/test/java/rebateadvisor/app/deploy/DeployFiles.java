package rebateadvisor.app.deploy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import rebateadvisor.app.state.Json;

/** The files under deploy/ and docs/, read for assertions. */
public final class DeployFiles {
  static final String RULES = "prometheus/rules.yml";
  static final String DASHBOARD = "grafana/dashboards/rebate-advisor.json";

  private DeployFiles() {}

  static Path path(String name) {
    return Path.of("../deploy", name);
  }

  static String text(String name) {
    try {
      return Files.readString(path(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String page(String name) {
    return text("../docs/" + name);
  }

  /** YAML or JSON. */
  static JsonNode tree(String name) {
    return Json.tree(new Load(LoadSettings.builder().build()).loadFromString(text(name)));
  }

  static Stream<JsonNode> items(JsonNode list) {
    return StreamSupport.stream(list.spliterator(), false);
  }

  static List<String> texts(JsonNode list) {
    return items(list).map(JsonNode::asText).toList();
  }

  /** The first group of each match. */
  public static List<String> found(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(match -> match.group(1)).toList();
  }

  /** The queries of the FIX gateway's metrics, which a process of its own exports. */
  public static List<String> gatewayQueries() {
    return queries().stream().filter(query -> query.contains("rebate_fix_")).toList();
  }

  public static List<String> serviceQueries() {
    List<String> ofGateway = gatewayQueries();
    return queries().stream().filter(query -> !ofGateway.contains(query)).toList();
  }

  /** Every PromQL query of the alert rules and of the Grafana dashboard, its variables' too. */
  static List<String> queries() {
    return Stream.of(
            tree(RULES).findValuesAsText("expr"),
            tree(DASHBOARD).findValuesAsText("expr"),
            found("label_values\\((.*?),", text(DASHBOARD)))
        .flatMap(List::stream)
        .map(query -> query.replace("$__rate_interval", "1m").replace("$book", ".+"))
        .toList();
  }
}
