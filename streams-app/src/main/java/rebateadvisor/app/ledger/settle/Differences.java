package rebateadvisor.app.ledger.settle;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.ledger.past.Spool;
import rebateadvisor.app.ledger.statement.Correction;
import rebateadvisor.solver.model.Side;

/**
 * Works out the records that bring one book's written accruals to those of a run, a minute at a
 * time.
 */
final class Differences {
  private record Slot(String maker, String symbol, Side side) {}

  private final Iterator<Spool.Item> written;
  private final Exclusions exclusions;
  private final String reason;
  private final Accrual.Origin origin;
  private final Consumer<Accrual> out;
  private final Map<Slot, Accrual> wanted = new LinkedHashMap<>();
  private Spool.@Nullable Item nextWritten;
  private long minuteSeconds;

  /** {@code written} has the book's records, ordered by the epoch second of their minute. */
  Differences(
      Iterator<Spool.Item> written,
      Exclusions exclusions,
      String reason,
      Accrual.Origin origin,
      Consumer<Accrual> out) {
    this.written = written;
    this.exclusions = exclusions;
    this.reason = reason;
    this.origin = origin;
    this.out = out;
    nextWritten = written.hasNext() ? written.next() : null;
  }

  /** Takes the run's next accrual. */
  void want(Accrual accrual) {
    long seconds = accrual.minute().getEpochSecond();
    if (seconds != minuteSeconds) {
      finishBefore(seconds);
      minuteSeconds = seconds;
    }
    wanted.merge(
        slot(accrual),
        accrual,
        (first, second) -> {
          first.tally().add(second.tally());
          return first;
        });
  }

  /** Gives the differences of every minute before this second. */
  void finishBefore(long seconds) {
    if (!wanted.isEmpty()) {
      compare(minuteSeconds);
    }
    while (nextWritten != null && nextWritten.order() < seconds) {
      compare(nextWritten.order());
    }
  }

  private void compare(long seconds) {
    Map<Slot, List<Accrual>> records = new LinkedHashMap<>();
    wanted.keySet().forEach(slot -> records.put(slot, new ArrayList<>()));
    while (nextWritten != null && nextWritten.order() == seconds) {
      Accrual record = Accrual.read(nextWritten.bytes());
      records.computeIfAbsent(slot(record), slot -> new ArrayList<>()).add(record);
      nextWritten = written.hasNext() ? written.next() : null;
    }
    records.forEach(
        (slot, own) ->
            compare(
                Objects.requireNonNullElseGet(
                    wanted.get(slot), () -> own.get(0).corrected(new Tally(), null, null)),
                own));
    wanted.clear();
  }

  private void compare(Accrual right, List<Accrual> records) {
    Tally change = right.tally().copy();
    records.stream()
        .filter(record -> !record.byOperator())
        .forEach(record -> change.subtract(record.tally()));
    if (change.isZero()) {
      return;
    }
    out.accept(right.corrected(change, reason, origin));
    List<Accrual> operators = records.stream().filter(Accrual::byOperator).toList();
    Accrual exclusion = exclusions.of(right, operators);
    if (exclusion != null) {
      Tally excluded = new Tally();
      Correction.EXCLUDE.addChange(right, excluded);
      operators.forEach(record -> excluded.subtract(record.tally()));
      if (!excluded.isZero()) {
        out.accept(right.corrected(excluded, exclusion.correction(), exclusion.origin()));
      }
    }
  }

  private static Slot slot(Accrual accrual) {
    return new Slot(accrual.maker(), accrual.symbol(), accrual.side());
  }
}
