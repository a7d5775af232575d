package rebateadvisor.app.ledger.programme;

import java.util.List;
import java.util.Locale;
import java.util.Map;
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

  /**
   * The same where each series is judged by itself, and a share of them must reach the presence.
   *
   * @param secondsBySymbol those due, and those two-sided
   */
  static void reviewSeries(
      Alerts alerts,
      String firm,
      String period,
      double least,
      double leastSeries,
      Map<String, List<Double>> secondsBySymbol) {
    List<Map.Entry<String, Double>> worstFirst =
        secondsBySymbol.entrySet().stream()
            .filter(series -> series.getValue().get(0) >= JUDGED_AFTER_SECONDS)
            .map(
                series ->
                    Map.entry(series.getKey(), series.getValue().get(1) / series.getValue().get(0)))
            .sorted(Map.Entry.comparingByValue())
            .toList();
    int mayMiss = (int) Math.floor((1 - leastSeries) * worstFirst.size() + 1e-9);
    if (mayMiss >= worstFirst.size()) {
      return;
    }
    double deciding = worstFirst.get(mayMiss).getValue();
    double cushion = Math.min(CUSHION, (1 - least) / 4);
    if (deciding < least + cushion) {
      alerts.raise(
          AlertKind.PRESENCE_AT_RISK,
          firm,
          String.format(
              Locale.ROOT,
              "%s is under or near %.1f%% in %d of %d series for %s so far, and may miss %d; the"
                  + " worst is %s, at %.1f%%",
              firm,
              100 * least,
              worstFirst.stream().filter(series -> series.getValue() < least + cushion).count(),
              worstFirst.size(),
              period,
              mayMiss,
              worstFirst.get(0).getKey(),
              Math.floor(1000 * worstFirst.get(0).getValue()) / 10));
    } else if (deciding >= least + 2 * cushion) {
      alerts.clear(AlertKind.PRESENCE_AT_RISK, firm);
    }
  }
}
