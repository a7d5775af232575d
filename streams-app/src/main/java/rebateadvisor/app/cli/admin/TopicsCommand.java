package rebateadvisor.app.cli.admin;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rebateadvisor.app.cli.options.ConfigOption;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.app.cli.output.StrictOutput;
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.TopicCatalog;
import rebateadvisor.app.kafka.TopicSpec;
import rebateadvisor.app.state.Json;

@Command(
    name = "topics",
    description =
        "Prints every Kafka topic that serve needs, with its partitions and settings. Needs no"
            + " broker.",
    footer = {"%nExample:", "  rebate-advisor topics --config service.yaml --json"})
public final class TopicsCommand extends PrintingCommand {

  @Mixin private ConfigOption config;

  @Option(names = "--json", description = "Print JSON in place of the table.")
  private boolean json;

  private record TopicJson(
      String name,
      int partitions,
      @Nullable Short replicas,
      Map<String, String> settings,
      Map<String, String> optionalSettings) {
    static TopicJson of(TopicSpec topic) {
      Short replicas = topic.replicas().orElse(null);
      return new TopicJson(
          topic.name(), topic.partitions(), replicas, topic.required(), topic.optional());
    }
  }

  @Override
  protected void run() throws IOException {
    ServiceConfig settings = config.read();
    List<TopicSpec> topics = new TopicCatalog(settings.partitions(), settings.kafka()).all();

    if (json) {
      out().println(Json.tree(topics.stream().map(TopicJson::of).toList()).toPrettyString());
    } else {
      printTable(topics);
    }
    StrictOutput.finish(out());
  }

  /** A row for each setting; a topic's first row names it. */
  private void printTable(List<TopicSpec> topics) {
    List<List<String>> rows = new ArrayList<>();
    for (TopicSpec topic : topics) {
      List<String> settings = new ArrayList<>();
      topic.required().forEach((key, value) -> settings.add(key + "=" + value));
      topic.optional().forEach((key, value) -> settings.add(key + "=" + value + " (optional)"));
      String replicas = topic.replicas().map(String::valueOf).orElse("default");
      rows.add(
          List.of(topic.name(), Integer.toString(topic.partitions()), replicas, settings.get(0)));
      settings.stream().skip(1).forEach(setting -> rows.add(List.of("", "", "", setting)));
    }
    TextTable.print(out(), List.of("topic", "partitions", "replicas", "settings"), rows);
  }
}
