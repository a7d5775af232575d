package rebateadvisor.app.config;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import rebateadvisor.precompute.yaml.YamlNode;

/** Reads optional keys that have a default and a range. */
final class Settings {
  private static final double MAX_SECONDS = 1e9;
  private static final double MAX_PRICE = 1e9;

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

  static List<YamlNode> items(YamlNode parent, String key) {
    return parent.find(key).map(YamlNode::items).orElse(List.of());
  }

  /** The text is the node's, or its key. */
  static LocalDate date(String text, YamlNode node) {
    try {
      return LocalDate.parse(text);
    } catch (DateTimeException e) {
      throw node.error("needs a date such as 2023-11-24, but has " + text);
    }
  }

  static BigDecimal positive(YamlNode node) {
    if (node.number() <= 0) {
      throw node.mustBe("above 0");
    }
    return node.decimal();
  }

  static BigDecimal price(YamlNode node) {
    if (positive(node).stripTrailingZeros().scale() > 9 || node.number() > MAX_PRICE) {
      throw node.mustBe("a price of up to " + plain(MAX_PRICE) + ", with at most nine decimals");
    }
    return node.decimal();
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
