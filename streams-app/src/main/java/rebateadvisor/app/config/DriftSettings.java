package rebateadvisor.app.config;

import java.time.Duration;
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
 * @param approvalAboveMultiple of an option's cost, past which drift or a listing waits for
 *     approval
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
    @Nullable Double approvalAbovePerHour,
    double approvalAboveMultiple) {
  private static final double MAX_MONEY = 1e15;

  public static DriftSettings defaults() {
    return parse("");
  }

  /** From the text of the mapping alone. */
  public static DriftSettings parse(String yaml) {
    return Settings.read(YamlNode.parse(yaml, "the drift settings"), DriftSettings::read);
  }

  static DriftSettings read(Settings keys) {
    return new DriftSettings(
        keys.seconds("check_seconds", 60, 1),
        keys.seconds("half_life_seconds", 1800, 1),
        keys.number("false_alarms_per_day", 0.01, 1e-12, 1),
        keys.seconds("cool_down_seconds", 900, 0),
        keys.seconds("min_evidence_seconds", 1200, 1),
        keys.count("min_evidence_fills", 80, 1, 1_000_000_000),
        keys.count("min_direct_fills", Estimator.DEFAULT_MIN_DIRECT_FILLS, 1, 1_000_000_000),
        keys.number("delta_tolerance", 0.03, 0, 1e9),
        keys.number("vega_tolerance", 0.1, 0, 1e9),
        money(keys, "min_loss_per_hour"),
        keys.number("min_loss_share", 0.08, 0, 1e9),
        keys.number("min_loss_share_observed", 0.001, 0, 1e9),
        money(keys, "approval_above_per_hour"),
        keys.number("approval_above_multiple", 10, 1, 1e9));
  }

  private static @Nullable Double money(Settings keys, String key) {
    return keys.find(key).isPresent() ? keys.number(key, 0, 0, MAX_MONEY) : null;
  }
}
