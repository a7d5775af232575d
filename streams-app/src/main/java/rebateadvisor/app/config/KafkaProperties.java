package rebateadvisor.app.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.text.FileErrors;
import rebateadvisor.precompute.yaml.YamlNode;

/**
 * Reads the config file's {@code kafka} mapping, filling in {@code ${env:NAME}} and {@code
 * ${file:PATH}}. Any value may be a secret, so no message here shows one.
 */
final class KafkaProperties {
  /** The service depends on these, or takes them from its flags. */
  private static final Set<String> RESERVED_KEYS =
      Set.of(
          "application.id",
          "bootstrap.servers",
          "group.id",
          "processing.guarantee",
          "state.dir",
          "transactional.id");

  private static final Pattern KEY = Pattern.compile("[\\w.-]+");
  private static final Pattern REFERENCE = Pattern.compile("\\$\\{(env|file):([^}]+)}");
  private static final int MAX_FILE_BYTES = 1 << 20;

  private KafkaProperties() {}

  static Map<String, String> read(YamlNode node, Function<String, @Nullable String> environment) {
    if (!node.isMapping() || !node.entries().keySet().stream().allMatch(KEY.asMatchPredicate())) {
      throw node.error("must be a mapping, with a line \"name: value\" for each property");
    }
    Map<String, YamlNode> entries = node.entries();
    // Kafka's own providers spell their references alike.
    boolean leftToKafka = entries.containsKey("config.providers");
    Map<String, String> properties = new HashMap<>();
    entries.forEach(
        (key, value) -> {
          if (RESERVED_KEYS.contains(key)) {
            throw value.error("is set by the service or its flags, and must be left out");
          }
          String text =
              value.isList()
                  ? value.items().stream().map(YamlNode::text).collect(Collectors.joining(","))
                  : value.text();
          if (!leftToKafka) {
            boolean login = key.endsWith(SaslConfigs.SASL_JAAS_CONFIG);
            text = fillIn(text, login, value, environment);
            if (login) {
              requireLogin(text, value);
            }
          }
          properties.put(key, text);
        });
    return Map.copyOf(properties);
  }

  private static String fillIn(
      String text, boolean login, YamlNode place, Function<String, @Nullable String> environment) {
    return REFERENCE
        .matcher(text)
        .replaceAll(
            reference -> {
              String name = reference.group(2);
              String found =
                  reference.group(1).equals("env")
                      ? environment.apply(name)
                      : fileText(name, place);
              // A secret made by echo or an editor ends in a newline.
              String secret = found == null ? "" : found.replaceFirst("[\r\n]+\\z", "");
              if (secret.isEmpty()) {
                throw place.error("needs " + reference.group() + ", which is not set or is empty");
              }
              boolean inQuotes = login && inQuotes(text.substring(0, reference.start()));
              return Matcher.quoteReplacement(
                  inQuotes ? secret.replaceAll("[\\\\\"']", "\\\\$0") : secret);
            });
  }

  /** Whether this start of a JAAS line ends inside a quoted string. */
  private static boolean inQuotes(String start) {
    String unclosed = start.replaceAll("\\\\.", "").replaceAll("\"[^\"]*\"|'[^']*'", "");
    return unclosed.contains("\"") || unclosed.contains("'");
  }

  private static String fileText(String path, YamlNode place) {
    try (InputStream in = Files.newInputStream(Path.of(path))) {
      byte[] bytes = in.readNBytes(MAX_FILE_BYTES + 1);
      if (bytes.length > MAX_FILE_BYTES) {
        throw place.error(
            "needs " + path + ", which is over the limit of " + MAX_FILE_BYTES + " bytes");
      }
      return new String(bytes, UTF_8);
    } catch (IOException e) {
      throw place.error("needs " + path + ", which cannot be read: " + FileErrors.reason(e));
    }
  }

  /** Kafka's own complaint quotes the word where parsing stopped, often a part of the password. */
  private static void requireLogin(String text, YamlNode place) {
    try {
      JaasContext.loadClientContext(Map.of(SaslConfigs.SASL_JAAS_CONFIG, new Password(text)));
    } catch (IllegalArgumentException | KafkaException quotesTheSecret) {
      throw place.error(
          "must name one login module that Kafka allows, in the form: MODULE required"
              + " username=\"NAME\" password=\"PASSWORD\";");
    }
  }
}
