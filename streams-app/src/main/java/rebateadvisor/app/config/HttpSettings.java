package rebateadvisor.app.config;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.yaml.YamlNode;

/**
 * The config file's {@code http} mapping. docs/guides/firm-access.md explains each key.
 *
 * @param firmTokens the file of the firms' tokens; null if firms have no access
 */
public record HttpSettings(@Nullable Path firmTokens, int maxStreamsPerFirm) {
  static HttpSettings read(Settings keys) {
    return new HttpSettings(
        keys.find("firm_tokens").map(HttpSettings::file).orElse(null),
        keys.count("max_streams_per_firm", 8, 1, 1_000));
  }

  private static Path file(YamlNode node) {
    try {
      if (!node.text().isBlank()) {
        return Path.of(node.text());
      }
    } catch (InvalidPathException noPath) {
      /* Refused below. */
    }
    throw node.mustBe("the path of a file");
  }
}
