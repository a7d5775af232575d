package rebateadvisor.app.config;

import java.time.Duration;
import rebateadvisor.precompute.yaml.YamlNode;

/**
 * The config file's {@code alerts} mapping. docs/reference/alerts.md explains each key.
 *
 * @param minOnTarget the share of a minute's eligible time below which the minute is off target
 * @param offTargetMinutes how many such minutes in a row raise the alert
 * @param nearLimit the share of a limit from which a maker is near it
 * @param flickerLife an improving order pulled sooner than this, in an unchanged market, flickered
 * @param ledgerStall how long a book's ledger may stand still while its events arrive
 */
public record AlertSettings(
    double minOnTarget,
    int offTargetMinutes,
    double nearLimit,
    Duration flickerLife,
    int flickersPerMinute,
    int rejectsPerMinute,
    Duration ledgerStall) {
  static AlertSettings read(YamlNode node) {
    node.allowKeys(
        "min_on_target",
        "off_target_minutes",
        "near_limit",
        "flicker_seconds",
        "flickers_per_minute",
        "rejects_per_minute",
        "ledger_stall_seconds");
    return new AlertSettings(
        Settings.number(node, "min_on_target", 0.8, 0, 1),
        Settings.count(node, "off_target_minutes", 3, 1, 100_000),
        Settings.number(node, "near_limit", 0.8, 0.1, 1),
        Settings.seconds(node, "flicker_seconds", 0.1, 0),
        Settings.count(node, "flickers_per_minute", 10, 1, 1_000_000_000),
        Settings.count(node, "rejects_per_minute", 10, 1, 1_000_000_000),
        Settings.seconds(node, "ledger_stall_seconds", 30, 10));
  }
}
