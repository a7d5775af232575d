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
 * @param listingWindow how long a market trades with no new listing before those so far are one
 *     batch
 * @param lookBack how long before a listing or a publish its series' events may have been sent
 * @param notice how long before it takes effect a change of rates must be published; zero for none
 */
public record ModelSettings(
    Mode mode,
    Map<String, Mode> modeByBook,
    int solverThreads,
    Duration solveTimeout,
    Duration listingWindow,
    Duration lookBack,
    Duration notice) {
  static ModelSettings read(Settings keys) {
    Mode mode = keys.find("mode").map(ModelSettings::mode).orElse(Mode.AUTOMATIC);
    Map<String, Mode> byBook = new HashMap<>();
    keys.section("mode_by_book").entries().forEach((book, own) -> byBook.put(book, mode(own)));
    return new ModelSettings(
        mode,
        Map.copyOf(byBook),
        keys.count("solver_threads", 1, 1, 256),
        keys.seconds("solve_timeout_seconds", 600, 0.001),
        keys.seconds("listing_window_seconds", 10, 0.001),
        keys.seconds("look_back_seconds", 120, 0),
        Duration.ofDays(keys.count("notice_days", 0, 0, 365)));
  }

  public Mode modeOf(String book) {
    return modeByBook.getOrDefault(book, mode);
  }

  private static Mode mode(YamlNode node) {
    return node.oneOf(List.of(Mode.values()));
  }
}
