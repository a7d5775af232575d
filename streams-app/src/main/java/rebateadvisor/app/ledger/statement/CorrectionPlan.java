package rebateadvisor.app.ledger.statement;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.solver.model.Side;

/** Works out one correcting accrual for each minute, maker, option and side that needs one. */
final class CorrectionPlan {
  private record Slot(Instant minute, String book, String maker, String symbol, Side side) {}

  private record Change(Set<String> models, Tally tally) {}

  private final Correction correction;
  private final Map<Slot, Change> changes = new LinkedHashMap<>();

  CorrectionPlan(Correction correction) {
    this.correction = correction;
  }

  void add(Accrual record) {
    Change change =
        changes.computeIfAbsent(
            new Slot(
                record.minute(), record.book(), record.maker(), record.symbol(), record.side()),
            slot -> new Change(new TreeSet<>(), new Tally()));
    change.models.addAll(record.models());
    correction.addChange(record, change.tally);
  }

  boolean sawNoRecord() {
    return changes.isEmpty();
  }

  List<Accrual> accruals(String reason, Accrual.Origin origin) {
    List<Accrual> accruals = new ArrayList<>();
    changes.forEach(
        (slot, change) -> {
          if (!change.tally.isZero()) {
            accruals.add(
                new Accrual(
                    slot.minute,
                    slot.book,
                    slot.maker,
                    slot.symbol,
                    slot.side,
                    List.copyOf(change.models),
                    change.tally,
                    reason,
                    origin));
          }
        });
    return accruals;
  }
}
