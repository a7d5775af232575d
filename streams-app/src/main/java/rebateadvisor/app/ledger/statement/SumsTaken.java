package rebateadvisor.app.ledger.statement;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.kafka.OffsetRange;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.StatementPeriod;

/**
 * Notes which sums of one partition a reader has taken, so that it gets every other record, and
 * none twice.
 */
final class SumsTaken {
  private record OfDay(
      Function<Accrual, SummedAccruals.Kind> kindOf, Set<SummedAccruals.Kind> taken) {}

  private final AccrualIndex index;
  private final Map<Long, OfDay> byEpochDay = new HashMap<>();
  private final List<OffsetRange> asked = new ArrayList<>();

  SumsTaken(AccrualIndex index) {
    this.index = index;
  }

  /**
   * The reader is as in {@link AccrualLog.Reader#take}. A day whose sums were not found is read
   * record by record.
   */
  void offer(
      long epochDay,
      SumsTopic.@Nullable Found found,
      Function<SummedAccruals, List<OffsetRange>> reader) {
    DaySums sums = found == null ? null : found.unpack();
    if (sums == null) {
      return;
    }
    Set<SummedAccruals.Kind> taken = new HashSet<>();
    for (SummedAccruals each : sums.all()) {
      List<OffsetRange> needed = reader.apply(each);
      needed.forEach(
          range -> index.rangesOf(epochDay).forEach(own -> asked.add(own.within(range))));
      if (needed.isEmpty()) {
        taken.add(each.kind);
      }
    }
    // Only the cuts are needed from here on.
    sums.all().clear();
    byEpochDay.put(epochDay, new OfDay(sums::kindOf, taken));
  }

  List<OffsetRange> rangesLeft(StatementPeriod period, long earlierFromOffset) {
    return Stream.concat(
            asked.stream(), index.ranges(period, byEpochDay.keySet(), earlierFromOffset).stream())
        .toList();
  }

  /** Whether the record is in a sum that was taken. */
  boolean has(Accrual accrual, long offset) {
    OfDay day = offset < index.end ? byEpochDay.get(AccrualIndex.dayOf(accrual.minute())) : null;
    return day != null && day.taken.contains(day.kindOf.apply(accrual));
  }
}
