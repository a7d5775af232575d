package rebateadvisor.app.cli.admin;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.app.kafka.TopicSpec;
import rebateadvisor.app.state.Json;

/** Prints topics for whoever makes them by hand. */
final class TopicsReport {
  private TopicsReport() {}

  private record TopicJson(
      String name,
      int partitions,
      @Nullable Short replicas,
      Map<String, String> settings,
      Map<String, String> optionalSettings) {}

  static void json(List<TopicSpec> topics, PrintWriter out) {
    List<TopicJson> all =
        topics.stream()
            .map(
                topic ->
                    new TopicJson(
                        topic.name(),
                        topic.partitions(),
                        topic.replicas().orElse(null),
                        topic.required(),
                        topic.optional()))
            .toList();
    out.println(Json.tree(all).toPrettyString());
  }

  /** A row for each setting; a topic's first row names it. */
  static void table(List<TopicSpec> topics, PrintWriter out) {
    List<List<String>> rows = new ArrayList<>();
    for (TopicSpec topic : topics) {
      List<String> settings = new ArrayList<>();
      topic.required().forEach((key, value) -> settings.add(key + "=" + value));
      topic.optional().forEach((key, value) -> settings.add(key + "=" + value + " (optional)"));
      rows.add(
          List.of(
              topic.name(),
              Integer.toString(topic.partitions()),
              topic.replicas().map(String::valueOf).orElse("default"),
              settings.get(0)));
      settings.stream().skip(1).forEach(setting -> rows.add(List.of("", "", "", setting)));
    }
    TextTable.print(out, List.of("topic", "partitions", "replicas", "settings"), rows);
  }
}
