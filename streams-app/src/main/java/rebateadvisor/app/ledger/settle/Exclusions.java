package rebateadvisor.app.ledger.settle;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualSelection;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.accrual.Tally;

/**
 * What operators have excluded of one book's day, so that pay which a settlement adds there is
 * excluded too.
 */
final class Exclusions {
  /** Each command's origin, with its reason, in the order in which they ran. */
  private final NavigableMap<Accrual.Origin, String> reasons =
      new TreeMap<>(Comparator.comparing((Accrual.Origin origin) -> Instant.parse(origin.ts())));

  void note(Accrual record) {
    if (record.byOperator() && record.origin() != null) {
      reasons.put(record.origin(), requireNonNull(record.correction()));
    }
  }

  /**
   * The exclusion that holds for a minute, maker, option and side, as a record of no amount; null
   * if none does.
   *
   * @param operators their records there
   */
  @Nullable Accrual of(Accrual place, List<Accrual> operators) {
    for (Map.Entry<Accrual.Origin, String> command : reasons.descendingMap().entrySet()) {
      Accrual.Origin origin = command.getKey();
      AccrualSelection selection =
          new AccrualSelection(
              new StatementPeriod(Instant.parse(origin.from()), Instant.parse(origin.to())),
              null,
              origin.maker(),
              origin.symbol());
      if (selection.includes(place)) {
        return origin.action() == Accrual.Action.EXCLUDE
            ? place.corrected(new Tally(), command.getValue(), origin)
            : null;
      }
    }
    // An earlier release did not say what it had selected.
    Tally sum = new Tally();
    operators.forEach(record -> sum.add(record.tally()));
    return sum.isZero() ? null : operators.get(operators.size() - 1);
  }
}
