package rebateadvisor.app.config;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.yaml.YamlNode;
import rebateadvisor.solver.calibration.Estimator;

/**
 * The config file's {@code drift} mapping. docs/concepts/drift.md explains each key. Times are
 * event time.
 *
 * @param halfLife of the counts, in usable time
 * @param falseAlarmsPerDay the most that the chance of a false alarm may be, for one book in one
 *     trading day
 * @param minEvidence usable time that new rates must rest on
 * @param minEvidenceFills fills, seen or expected, that new fill rates must rest on
 * @param minDirectFills the makers' own fills that one direct rate must rest on
 * @param vegaTolerance as a share of the served vega
 * @param minLossPerHour money; null leaves the threshold to the two shares of the rebates paid
 * @param minLossShare for a candidate whose rates alone are new
 * @param minLossShareObserved for a candidate with a new Greek or tick, which has no sampling noise
 * @param approvalAbovePerHour money; null if no change waits for approval
 */
public record DriftSettings(
    Duration checkInterval,
    Duration halfLife,
    double falseAlarmsPerDay,
    Duration coolDown,
    Duration minEvidence,
    int minEvidenceFills,
    int minDirectFills,
    double deltaTolerance,
    double vegaTolerance,
    @Nullable Double minLossPerHour,
    double minLossShare,
    double minLossShareObserved,
    @Nullable Double approvalAbovePerHour) {
  private static final double MAX_MONEY = 1e15;

  public static DriftSettings defaults() {
    return parse("");
  }

  /** From the text of the mapping alone. */
  public static DriftSettings parse(String yaml) {
    return read(YamlNode.parse(yaml, "the drift settings"));
  }

  /** An absent mapping gives the defaults. */
  public static DriftSettings read(Optional<YamlNode> mapping) {
    return mapping.map(DriftSettings::read).orElseGet(DriftSettings::defaults);
  }

  private static DriftSettings read(YamlNode node) {
    node.allowKeys(
        "check_seconds",
        "half_life_seconds",
        "false_alarms_per_day",
        "cool_down_seconds",
        "min_evidence_seconds",
        "min_evidence_fills",
        "min_direct_fills",
        "delta_tolerance",
        "vega_tolerance",
        "min_loss_per_hour",
        "min_loss_share",
        "min_loss_share_observed",
        "approval_above_per_hour");
    return new DriftSettings(
        Settings.seconds(node, "check_seconds", 60, 1),
        Settings.seconds(node, "half_life_seconds", 1800, 1),
        Settings.number(node, "false_alarms_per_day", 0.01, 1e-12, 1),
        Settings.seconds(node, "cool_down_seconds", 900, 0),
        Settings.seconds(node, "min_evidence_seconds", 1200, 1),
        Settings.count(node, "min_evidence_fills", 80, 1, 1_000_000_000),
        Settings.count(
            node, "min_direct_fills", Estimator.DEFAULT_MIN_DIRECT_FILLS, 1, 1_000_000_000),
        Settings.number(node, "delta_tolerance", 0.03, 0, 1e9),
        Settings.number(node, "vega_tolerance", 0.1, 0, 1e9),
        money(node, "min_loss_per_hour"),
        Settings.number(node, "min_loss_share", 0.08, 0, 1e9),
        Settings.number(node, "min_loss_share_observed", 0.001, 0, 1e9),
        money(node, "approval_above_per_hour"));
  }

  private static @Nullable Double money(YamlNode node, String key) {
    return node.find(key).isPresent() ? Settings.number(node, key, 0, 0, MAX_MONEY) : null;
  }
}
