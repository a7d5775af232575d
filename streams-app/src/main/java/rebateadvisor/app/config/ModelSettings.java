package rebateadvisor.app.config;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import rebateadvisor.precompute.yaml.YamlNode;

/**
 * The config file's {@code models} mapping.
 *
 * @param mode of each book that {@code modeByBook} does not name
 * @param solverThreads how many books are solved at once
 * @param solveTimeout how long a solve may run before it counts as failed
 */
public record ModelSettings(
    Mode mode, Map<String, Mode> modeByBook, int solverThreads, Duration solveTimeout) {
  static ModelSettings read(YamlNode node) {
    node.allowKeys("mode", "mode_by_book", "solver_threads", "solve_timeout_seconds");
    Map<String, Mode> byBook = new HashMap<>();
    node.find("mode_by_book")
        .ifPresent(books -> books.entries().forEach((book, mode) -> byBook.put(book, mode(mode))));
    return new ModelSettings(
        node.find("mode").map(ModelSettings::mode).orElse(Mode.AUTOMATIC),
        Map.copyOf(byBook),
        Settings.count(node, "solver_threads", 1, 1, 256),
        Settings.seconds(node, "solve_timeout_seconds", 600, 0.001));
  }

  public Mode modeOf(String book) {
    return modeByBook.getOrDefault(book, mode);
  }

  private static Mode mode(YamlNode node) {
    return node.oneOf(List.of(Mode.values()));
  }
}
