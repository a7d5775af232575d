package rebateadvisor.app.ledger.programme;

import java.util.Locale;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.alert.Alerts;

/** The rule for {@code presence_at_risk}, for a maker's day and a firm's month alike. */
final class PresenceRisk {
  /**
   * Presence is at risk within this much of the obligation, and safe again beyond twice as much.
   */
  private static final double CUSHION = 0.02;

  /** For each option. Before then, one lapse would swing the share. */
  private static final double JUDGED_AFTER_SECONDS = 300;

  private PresenceRisk() {}

  /**
   * Raises or clears it.
   *
   * @param least null if there is no obligation
   * @param outlook ends the message, given the obligation
   */
  static void review(
      Alerts alerts,
      String subject,
      String period,
      @Nullable Double least,
      double twoSidedSeconds,
      double dueSeconds,
      int options,
      DoubleFunction<String> outlook) {
    if (least == null || dueSeconds < JUDGED_AFTER_SECONDS * options) {
      return;
    }
    double presence = twoSidedSeconds / dueSeconds;
    // A strict obligation leaves less room for the cushion.
    double cushion = Math.min(CUSHION, (1 - least) / 4);
    if (presence < least + cushion) {
      alerts.raise(
          AlertKind.PRESENCE_AT_RISK,
          subject,
          String.format(
              Locale.ROOT,
              "%s has been two-sided for %.1f%% of %s so far; the obligation is %.1f%%%s",
              subject,
              100 * presence,
              period,
              100 * least,
              outlook.apply(least)));
    } else if (presence >= least + 2 * cushion) {
      alerts.clear(AlertKind.PRESENCE_AT_RISK, subject);
    }
  }
}
