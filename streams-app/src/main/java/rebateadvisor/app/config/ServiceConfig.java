package rebateadvisor.app.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import rebateadvisor.app.state.Json;
import rebateadvisor.precompute.yaml.YamlNode;
import rebateadvisor.solver.calibration.MarketCounter;

/**
 * The config file. docs/operating/service.md lists its keys.
 *
 * @param kafka client properties, with their secrets filled in
 * @param partitions of each topic that the service creates
 * @param staleAfter how long a book may go without a market event before its advice is withdrawn
 * @param maxClockSkew how far ahead of this machine's clock an event may be stamped
 * @param grace how far out of order events may arrive and still count at their own time
 * @param maxGap the longest silence of a book that still counts as time
 * @param feedIncludesMakers whether the best prices include the monitored makers' own quotes
 * @param maxBufferedEvents how many of a book's events may wait for a silent market to come back
 * @param paySettings the keys that decide money, as JSON that {@link #parse} reads
 */
public record ServiceConfig(
    Map<String, String> kafka,
    int partitions,
    Duration staleAfter,
    Duration maxClockSkew,
    Duration grace,
    Duration maxGap,
    DriftSettings drift,
    ModelSettings models,
    boolean feedIncludesMakers,
    int maxMakersPerBook,
    int maxBufferedEvents,
    LedgerSettings ledger,
    AlertSettings alerts,
    HttpSettings http,
    String paySettings) {
  /** The {@link #paySettings} of a config that sets none. */
  public static final String NO_PAY_SETTINGS = "{}";

  private static final List<String> PAY_KEYS =
      List.of(
          "max_clock_skew_seconds",
          "grace_seconds",
          "max_gap_seconds",
          "feed_includes_makers",
          "max_makers_per_book",
          "ledger");

  public static ServiceConfig defaults() {
    return parse("");
  }

  public static ServiceConfig read(Path file) {
    return of(YamlNode.read(file));
  }

  public static ServiceConfig parse(String yaml) {
    return of(YamlNode.parse(yaml, "the config"));
  }

  private static ServiceConfig of(YamlNode root) {
    if (!root.isMapping()) {
      // Not shown, since it may be a Kafka properties file with a password.
      throw root.error("must be YAML, with a line \"key: value\" for each setting");
    }
    return Settings.read(root, ServiceConfig::read);
  }

  private static ServiceConfig read(Settings keys) {
    return new ServiceConfig(
        keys.find("kafka").map(node -> KafkaProperties.read(node, System::getenv)).orElse(Map.of()),
        keys.count("partitions", 6, 1, 10_000),
        keys.seconds("stale_after_seconds", 60, 0.1),
        keys.seconds("max_clock_skew_seconds", 60, 0),
        keys.seconds("grace_seconds", 5, 0),
        keys.seconds("max_gap_seconds", (double) MarketCounter.DEFAULT_MAX_GAP.toSeconds(), 0.001),
        Settings.read(keys.section("drift"), DriftSettings::read),
        Settings.read(keys.section("models"), ModelSettings::read),
        keys.flag("feed_includes_makers"),
        keys.count("max_makers_per_book", 256, 1, 10_000),
        keys.count("max_buffered_events", 250_000, 100, 1_000_000_000),
        LedgerSettings.read(keys.section("ledger")),
        Settings.read(keys.section("alerts"), AlertSettings::read),
        Settings.read(keys.section("http"), HttpSettings::read),
        paySettings(keys));
  }

  /** This config, with other {@link #paySettings} in place of its own. */
  public ServiceConfig withPay(String settings) {
    ServiceConfig pay = parse(settings);
    return new ServiceConfig(
        kafka,
        partitions,
        staleAfter,
        pay.maxClockSkew,
        pay.grace,
        pay.maxGap,
        drift,
        models,
        pay.feedIncludesMakers,
        pay.maxMakersPerBook,
        maxBufferedEvents,
        pay.ledger,
        alerts,
        http,
        settings);
  }

  /**
   * The keys, such as {@code ledger.pay.cap_per_month}, to which other {@link #paySettings} give
   * another value or none.
   */
  public List<String> payKeysUnlike(String settings) {
    JsonNode own = Json.read(paySettings.getBytes(UTF_8), JsonNode.class);
    return keysUnlike("", own, Json.read(settings.getBytes(UTF_8), JsonNode.class)).toList();
  }

  private static Stream<String> keysUnlike(String path, JsonNode own, JsonNode other) {
    if (!own.isObject() && !other.isObject()) {
      return own.equals(other) ? Stream.empty() : Stream.of(path.substring(1));
    }
    return Stream.of(own, other)
        .flatMap(JsonNode::propertyStream)
        .map(Map.Entry::getKey)
        .distinct()
        .sorted()
        .flatMap(key -> keysUnlike(path + "." + key, own.path(key), other.path(key)));
  }

  private static String paySettings(Settings keys) {
    Map<String, Object> given = new TreeMap<>();
    PAY_KEYS.forEach(
        key -> keys.find(key).ifPresent(node -> given.put(key, Settings.plainValue(node))));
    return new String(Json.write(given), UTF_8);
  }

  /** Leaves out the Kafka properties, which may hold passwords. */
  @Override
  public String toString() {
    return "ServiceConfig";
  }

  /** Where a config file leaves to the defaults what its writer may have meant to set. */
  public static List<String> warnings(Path file) {
    YamlNode root = YamlNode.read(file);
    return root.entries().isEmpty()
        ? List.of(file + " has no settings, so the defaults hold")
        : Settings.blanks(root).toList();
  }
}
