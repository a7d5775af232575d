package rebateadvisor.app.cli.demo;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.ledger.statement.TimeShare;

/** Each maker's day as the ledger has it, with the alerts that stand against her. */
final class MakerBoard {
  private static final String ROW = "%-12s  %9s  %9s  %9s  %6s  %9s  %10s  %s";

  private final Map<String, Set<String>> alertsByMaker = new TreeMap<>();
  private Map<String, Tally> tallies = Map.of();

  MakerBoard() {
    for (MakerBehaviour behaviour : MakerBehaviour.values()) {
      alertsByMaker.put(behaviour.makerName(), new TreeSet<>());
    }
  }

  void update(LedgerStatus status) {
    tallies = status.makers();
  }

  /** Takes the alert if it is about a maker, and says whether it was. */
  boolean take(Alert alert) {
    Set<String> kinds = alertsByMaker.get(alert.subject());
    if (kinds == null) {
      return false;
    }
    if (alert.state() == Alert.State.RAISED) {
      kinds.add(alert.kind().label());
    } else {
      kinds.remove(alert.kind().label());
    }
    return true;
  }

  List<String> lines() {
    List<String> lines = new ArrayList<>();
    lines.add(
        ROW.formatted(
            "MAKER",
            "ON TARGET",
            "HELD LOT",
            "TWO-SIDED",
            "FILLS",
            "REBATE $",
            "WITHHELD $",
            "ALERTS"));
    alertsByMaker.forEach(
        (maker, kinds) -> {
          Tally today = tallies.getOrDefault(maker, new Tally());
          lines.add(
              ROW.formatted(
                  maker,
                  TimeShare.onTarget(today).percent(),
                  TimeShare.holdingTheLot(today).percent(),
                  TimeShare.twoSided(today).percent(),
                  today.get(AccrualMeasure.FILLS).toPlainString(),
                  String.format(Locale.ROOT, "%.2f", today.get(AccrualMeasure.REBATE)),
                  String.format(Locale.ROOT, "%.2f", today.get(AccrualMeasure.WITHHELD)),
                  kinds.isEmpty() ? "none" : String.join(", ", kinds)));
        });
    return lines;
  }
}
