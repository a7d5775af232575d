package rebateadvisor.app.config;

import java.time.Duration;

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
  static AlertSettings read(Settings keys) {
    return new AlertSettings(
        keys.number("min_on_target", 0.8, 0, 1),
        keys.count("off_target_minutes", 3, 1, 100_000),
        keys.number("near_limit", 0.8, 0.1, 1),
        keys.seconds("flicker_seconds", 0.1, 0),
        keys.count("flickers_per_minute", 10, 1, 1_000_000_000),
        keys.count("rejects_per_minute", 10, 1, 1_000_000_000),
        keys.seconds("ledger_stall_seconds", 30, 10));
  }
}
