package rebateadvisor.precompute.yaml;

import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.io.IOUtils;
import rebateadvisor.precompute.text.FileErrors;
import rebateadvisor.precompute.text.Spelling;
import rebateadvisor.precompute.text.TextFiles;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Labelled;

/**
 * A value in a YAML document that knows where it stands. Every accessor checks the value, and
 * throws an {@link InvalidInputException} that names the file, line, key, rule and value.
 */
public final class YamlNode {
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d{1,100}(\\.\\d{0,100})?|\\.\\d{1,100})([eE][-+]?\\d{1,3})?");
  private static final int MAX_SHOWN_CHARACTERS = 60;

  private final String source;
  private final String path;
  private final int line;
  private final YamlValue value;

  private YamlNode(String source, String path, int line, YamlValue value) {
    this.source = source;
    this.path = path;
    this.line = line;
    this.value = value;
  }

  /** The file's one document; a file with none is an empty mapping. */
  public static YamlNode read(Path file) {
    StringWriter text = new StringWriter();
    try (Reader reader = TextFiles.open(file)) {
      IOUtils.copyLarge(reader, text, 0, YamlComposer.MAX_CHARACTERS + 1L);
    } catch (IOException e) {
      throw FileErrors.refusal("cannot read " + file, e);
    }
    return parse(text.toString(), file.toString());
  }

  public static YamlNode parse(String text, String sourceName) {
    YamlValue root = YamlComposer.compose(text, sourceName);
    return new YamlNode(sourceName, "", root.line(), root);
  }

  public boolean isMapping() {
    return value instanceof YamlValue.Mapping;
  }

  public boolean isList() {
    return value instanceof YamlValue.Sequence;
  }

  /** Refuses any other key of this mapping, suggesting the nearest of these. */
  public YamlNode allowKeys(String... known) {
    List<String> allowed = List.of(known);
    for (var entry : mapping().entrySet()) {
      String key = entry.getKey();
      if (!allowed.contains(key)) {
        String where = path.isEmpty() ? "" : " in " + path;
        String nearest = Spelling.nearest(printable(key), allowed);
        throw new YamlException(
            source,
            entry.getValue().line(),
            "unknown key %s%s; did you mean \"%s\"? (known keys: %s)"
                .formatted(quote(key), where, nearest, String.join(", ", allowed)));
      }
    }
    return this;
  }

  /** The value of a key that must be there. */
  public YamlNode get(String key) {
    return find(key)
        .orElseThrow(() -> new YamlException(source, line, pathOf(key) + " is missing"));
  }

  /** The value of an optional key; one given as null counts as left out. */
  public Optional<YamlNode> find(String key) {
    return Optional.ofNullable(mapping().get(key))
        .filter(entry -> !(entry.value() instanceof YamlValue.Scalar scalar && scalar.isNull()))
        .map(entry -> child(key, entry));
  }

  /** This mapping's values by key, in the file's order. */
  public Map<String, YamlNode> entries() {
    Map<String, YamlNode> children = new LinkedHashMap<>();
    mapping().forEach((key, entry) -> children.put(key, child(key, entry)));
    return children;
  }

  public List<YamlNode> items() {
    if (!(value instanceof YamlValue.Sequence sequence)) {
      throw mustBe("a list");
    }
    List<YamlNode> items = new ArrayList<>();
    for (YamlValue item : sequence.items()) {
      items.add(new YamlNode(source, path + "[" + items.size() + "]", item.line(), item));
    }
    return items;
  }

  /** The items of an optional key; none if it is left out. */
  public List<YamlNode> items(String key) {
    return find(key).map(YamlNode::items).orElse(List.of());
  }

  public List<Double> numbers() {
    return items().stream().map(YamlNode::number).toList();
  }

  /** The scalar as written, whether or not it looks like a number. */
  public String text() {
    return scalar("text");
  }

  /** The exact number; it may be quoted. */
  public BigDecimal decimal() {
    String text = scalar("a number").strip();
    if (!DECIMAL.matcher(text).matches()) {
      throw mustBe("a number, such as 2, 0.05 or 1e-6");
    }
    return new BigDecimal(text);
  }

  /** The nearest double, which is finite. */
  public double number() {
    double number = decimal().doubleValue();
    if (!Double.isFinite(number)) {
      throw mustBe("within ±1e308");
    }
    // Adding zero turns -0.0, which a tiny negative number rounds to, into 0.0.
    return number + 0.0;
  }

  public int integer() {
    try {
      return decimal().intValueExact();
    } catch (ArithmeticException e) {
      throw mustBe("a whole number within ±" + Integer.MAX_VALUE);
    }
  }

  public boolean bool() {
    return switch (scalar("true or false").toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw mustBe("true or false");
    };
  }

  /** The choice whose label this is, in any letter case. */
  public <T extends Labelled> T oneOf(List<T> choices) {
    String rule = choices.stream().map(Labelled::label).collect(Collectors.joining(" or "));
    String text = scalar(rule).strip();
    return choices.stream()
        .filter(choice -> choice.label().equalsIgnoreCase(text))
        .findFirst()
        .orElseThrow(() -> mustBe(rule));
  }

  /**
   * Builds a value that checks itself, and gives any refusal this node's place, or that of the key
   * which the refusal starts with.
   */
  public <T> T checked(Supplier<T> constructor) {
    try {
      return constructor.get();
    } catch (YamlException e) {
      throw e;
    } catch (InvalidInputException e) {
      String problem = String.valueOf(e.getMessage());
      YamlValue.Entry named = isMapping() ? mapping().get(problem.split("[ .]", 2)[0]) : null;
      throw new YamlException(
          source,
          named != null ? named.line() : line,
          path.isEmpty() ? problem : path + ": " + problem);
    }
  }

  /** An error that reads "file:line: key must be {@code rule}, but is value". */
  public InvalidInputException mustBe(String rule) {
    return error("must be " + rule + ", but is " + shown());
  }

  /** An error that reads "file:line: key {@code problem}". */
  public InvalidInputException error(String problem) {
    return new YamlException(source, line, (path.isEmpty() ? "the file" : path) + " " + problem);
  }

  /** Users' text, cut short and on one line. */
  static String quote(String text) {
    return "\"" + printable(text) + "\"";
  }

  private static String printable(String text) {
    String start =
        text.length() > MAX_SHOWN_CHARACTERS
            ? text.substring(0, MAX_SHOWN_CHARACTERS) + "..."
            : text;
    return start.replaceAll("[\\p{Cc}\\p{Cf}\\u00a0]", "?");
  }

  private String shown() {
    if (value instanceof YamlValue.Scalar scalar) {
      return scalar.isNull() ? "empty" : quote(scalar.text());
    }
    return value instanceof YamlValue.Sequence list
        ? "a list of " + list.items().size()
        : "a mapping";
  }

  private String scalar(String rule) {
    if (value instanceof YamlValue.Scalar scalar && !scalar.isNull()) {
      return scalar.text();
    }
    throw mustBe(rule);
  }

  private Map<String, YamlValue.Entry> mapping() {
    if (value instanceof YamlValue.Mapping mapping) {
      return mapping.entries();
    }
    throw mustBe("a mapping of keys to values");
  }

  private YamlNode child(String key, YamlValue.Entry entry) {
    return new YamlNode(source, pathOf(key), entry.line(), entry.value());
  }

  private String pathOf(String key) {
    boolean plain =
        key.length() <= MAX_SHOWN_CHARACTERS && key.chars().allMatch(c -> c >= ' ' && c <= '~');
    return (path.isEmpty() ? "" : path + ".") + (plain ? key : printable(key));
  }
}
