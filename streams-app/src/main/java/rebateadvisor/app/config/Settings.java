package rebateadvisor.app.config;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import rebateadvisor.precompute.yaml.YamlNode;

/** Reads optional keys that have a default and a range. */
final class Settings {
  private static final double MAX_SECONDS = 1e9;

  private Settings() {}

  /** A mapping that may be left out, which is the same as leaving out all its keys. */
  static YamlNode section(YamlNode parent, String key) {
    return parent.find(key).orElseGet(() -> YamlNode.parse("", key));
  }

  static int count(YamlNode parent, String key, int fallback, int least, int most) {
    parent.find(key).ifPresent(YamlNode::integer);
    return (int) number(parent, key, fallback, least, most);
  }

  static Duration seconds(YamlNode parent, String key, double fallback, double least) {
    return Duration.ofNanos(Math.round(number(parent, key, fallback, least, MAX_SECONDS) * 1e9));
  }

  static double number(YamlNode parent, String key, double fallback, double least, double most) {
    Optional<YamlNode> node = parent.find(key);
    double value = node.map(YamlNode::number).orElse(fallback);
    if (value < least || value > most) {
      throw node.orElseThrow().mustBe("from " + plain(least) + " to " + plain(most));
    }
    return value;
  }

  /** Sorted maps, lists, numbers and text, as JSON can hold them. */
  static Object plainValue(YamlNode node) {
    if (node.isList()) {
      return node.items().stream().map(Settings::plainValue).toList();
    }
    if (!node.isMapping()) {
      return node.text();
    }
    Map<String, Object> values = new TreeMap<>();
    node.entries()
        .keySet()
        .forEach(key -> node.find(key).ifPresent(value -> values.put(key, plainValue(value))));
    return values;
  }

  private static String plain(double bound) {
    return BigDecimal.valueOf(bound).stripTrailingZeros().toPlainString();
  }
}
