package rebateadvisor.app.config;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import rebateadvisor.precompute.yaml.YamlNode;

/**
 * Reads a mapping's optional keys, which have a default and a range, and remembers which it has
 * asked for.
 */
final class Settings {
  private static final double MAX_SECONDS = 1e9;
  private static final double MAX_PRICE = 1e9;

  private final YamlNode mapping;
  private final Set<String> known = new LinkedHashSet<>();

  Settings(YamlNode mapping) {
    this.mapping = mapping;
  }

  /** Reads a mapping, and then refuses any key that the reader did not ask for. */
  static <T> T read(YamlNode mapping, Function<Settings, T> reader) {
    Settings keys = new Settings(mapping);
    T value = reader.apply(keys);
    mapping.allowKeys(keys.known.toArray(String[]::new));
    return value;
  }

  Optional<YamlNode> find(String key) {
    known.add(key);
    return mapping.find(key);
  }

  boolean flag(String key) {
    return find(key).map(YamlNode::bool).orElse(false);
  }

  /** A mapping that may be left out, which is the same as leaving out all its keys. */
  YamlNode section(String key) {
    return find(key).orElseGet(() -> YamlNode.parse("", key));
  }

  int count(String key, int fallback, int least, int most) {
    find(key).ifPresent(YamlNode::integer);
    return (int) number(key, fallback, least, most);
  }

  Duration seconds(String key, double fallback, double least) {
    return Duration.ofNanos(Math.round(number(key, fallback, least, MAX_SECONDS) * 1e9));
  }

  double number(String key, double fallback, double least, double most) {
    Optional<YamlNode> node = find(key);
    double value = node.map(YamlNode::number).orElse(fallback);
    if (value < least || value > most) {
      throw node.orElseThrow().mustBe("from " + plain(least) + " to " + plain(most));
    }
    return value;
  }

  List<YamlNode> items(String key) {
    return find(key).map(YamlNode::items).orElse(List.of());
  }

  /** A key with no value counts as left out, which for a limit on pay would lift it unseen. */
  static void refuseBlank(YamlNode mapping) {
    for (Map.Entry<String, YamlNode> entry : mapping.entries().entrySet()) {
      if (mapping.find(entry.getKey()).isEmpty()) {
        throw entry.getValue().mustBe("given a value, or left out");
      }
    }
  }

  /** A warning for each key, at any depth, that has no value. */
  static Stream<String> blanks(YamlNode node) {
    if (node.isList()) {
      return node.items().stream().flatMap(Settings::blanks);
    }
    return !node.isMapping()
        ? Stream.empty()
        : node.entries().entrySet().stream()
            .flatMap(
                entry ->
                    node.find(entry.getKey()).isPresent()
                        ? blanks(entry.getValue())
                        : Stream.of(
                            entry
                                .getValue()
                                .error("has no value, so its default holds")
                                .getMessage()));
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
