package rebateadvisor.precompute.modelfile;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import rebateadvisor.precompute.text.Decimals;

/** Lays a tree out as YAML for people: each innermost list or mapping on one line. */
final class YamlText {
  private static final Pattern PLAIN = Pattern.compile("[A-Za-z][\\w.-]*");
  private static final Pattern KEYWORD = Pattern.compile("(?i)null|true|false|yes|no|on|off");
  private static final Pattern UNPRINTABLE =
      Pattern.compile("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}\\ufeff\\ufffe\\uffff]");

  private YamlText() {}

  static String of(ObjectNode root) {
    StringBuilder yaml = new StringBuilder();
    appendMapping(root, "", "", yaml);
    return yaml.toString();
  }

  static String comment(String text) {
    return text.lines()
        .map(line -> ("# " + UNPRINTABLE.matcher(line).replaceAll("?")).strip() + "\n")
        .collect(Collectors.joining());
  }

  private static void appendMapping(
      JsonNode mapping, String firstIndent, String indent, StringBuilder yaml) {
    String lead = firstIndent;
    for (Map.Entry<String, JsonNode> entry : mapping.properties()) {
      yaml.append(lead).append(scalar(entry.getKey())).append(':');
      lead = indent;
      JsonNode value = entry.getValue();
      if (value.valueStream().noneMatch(JsonNode::isContainerNode)) {
        yaml.append(' ').append(inline(value)).append('\n');
      } else if (value.isObject()) {
        appendMapping(value, "\n" + indent + "  ", indent + "  ", yaml);
      } else if (entry.getKey().equals(ListingKeys.LINES)) {
        yaml.append('\n');
        value.forEach(item -> yaml.append(indent).append("  - ").append(inline(item)).append('\n'));
      } else {
        yaml.append('\n');
        value.forEach(item -> appendMapping(item, indent + "  - ", indent + "    ", yaml));
      }
    }
  }

  private static String inline(JsonNode node) {
    if (node.isObject()) {
      return node.propertyStream()
          .map(entry -> scalar(entry.getKey()) + ": " + inline(entry.getValue()))
          .collect(Collectors.joining(", ", "{", "}"));
    }
    if (node.isArray()) {
      return node.valueStream().map(YamlText::inline).collect(Collectors.joining(", ", "[", "]"));
    }
    return node.isNumber() ? Decimals.format(node.decimalValue()) : scalar(node.asText());
  }

  private static String scalar(String text) {
    if (PLAIN.matcher(text).matches() && !KEYWORD.matcher(text).matches()) {
      return text;
    }
    String escaped = text.replace("\\", "\\\\").replace("\"", "\\\"");
    return '"'
        + UNPRINTABLE
            .matcher(escaped)
            .replaceAll(match -> "\\\\u%04x".formatted((int) match.group().charAt(0)))
        + '"';
  }
}
