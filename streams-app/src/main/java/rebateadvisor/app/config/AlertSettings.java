package rebateadvisor.app.config;

import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.yaml.YamlNode;

/**
 * The config file's {@code alerts} mapping. docs/reference/alerts.md explains each key.
 *
 * @param minOnTarget the share of a minute's eligible time below which the minute is off target
 * @param offTargetMinutes how many such minutes in a row raise the alert
 * @param nearLimit the share of a limit from which a maker is near it
 * @param flickerLife an improving order pulled sooner than this, in an unchanged market, flickered
 * @param ledgerStall how long a book's ledger may stand still while its events arrive
 * @param dashboardUrl for links in notifications; null for this instance's own address
 */
public record AlertSettings(
    double minOnTarget,
    int offTargetMinutes,
    double nearLimit,
    Duration flickerLife,
    int flickersPerMinute,
    int rejectsPerMinute,
    Duration ledgerStall,
    List<URI> alertmanagers,
    @Nullable URI dashboardUrl) {
  static AlertSettings read(Settings keys) {
    return new AlertSettings(
        keys.number("min_on_target", 0.8, 0, 1),
        keys.count("off_target_minutes", 3, 1, 100_000),
        keys.number("near_limit", 0.8, 0.1, 1),
        keys.seconds("flicker_seconds", 0.1, 0),
        keys.count("flickers_per_minute", 10, 1, 1_000_000_000),
        keys.count("rejects_per_minute", 10, 1, 1_000_000_000),
        keys.seconds("ledger_stall_seconds", 30, 10),
        keys.items("alertmanagers").stream().map(AlertSettings::url).toList(),
        keys.find("dashboard_url").map(AlertSettings::url).orElse(null));
  }

  private static URI url(YamlNode node) {
    try {
      URI url = new URI(node.text());
      if (url.getHost() != null
          && url.getUserInfo() == null
          && url.getQuery() == null
          && url.getFragment() == null
          && List.of("http", "https").contains(Objects.toString(url.getScheme(), ""))) {
        return url;
      }
    } catch (URISyntaxException notOne) {
      // Refused below.
    }
    throw node.error("must be an http or https address, with no password or query");
  }
}
