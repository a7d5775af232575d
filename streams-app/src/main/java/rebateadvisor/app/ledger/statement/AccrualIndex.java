package rebateadvisor.app.ledger.statement;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import rebateadvisor.app.kafka.OffsetRange;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.state.StoredJson;

/**
 * Where each UTC day's records lie in one partition of {@code rebate.accruals}, and their sums, so
 * that a statement reads little else. It is kept on {@code rebate.status}. Mutable, and stored as
 * JSON field by field.
 */
public final class AccrualIndex {
  public static final StoredJson<AccrualIndex> FORMAT =
      StoredJson.of("accrual index", AccrualIndex.class);
  static final String KEY_PREFIX = "accruals|";

  /** Stands for the day of a record that cannot be read, which every statement must meet. */
  static final long ANY_DAY = Long.MIN_VALUE;

  private static final int MAX_RANGES_PER_DAY = 16;

  /** Kafka's, so that the index of a topic that was made again is not believed. */
  @JsonProperty("topic_id")
  String topicId = "";

  /** Every record before this offset is in it. */
  @JsonProperty("end")
  long end;

  @JsonProperty("days")
  private TreeMap<Long, List<OffsetRange>> byEpochDay = new TreeMap<>();

  /** Kafka's id of the topic that has the sums. */
  @JsonProperty("sums_topic_id")
  String sumsTopicId = "";

  /** Each has all its day's records before {@link #end}. A day may have none. */
  @JsonProperty("sums")
  TreeMap<Long, SumsTopic.Receipt> sumsByEpochDay = new TreeMap<>();

  Set<Long> days() {
    return byEpochDay.tailMap(ANY_DAY, false).keySet();
  }

  List<OffsetRange> rangesOf(long epochDay) {
    return byEpochDay.getOrDefault(epochDay, List.of());
  }

  /** Those of the UTC days that the period touches. */
  Map<Long, SumsTopic.Receipt> sumsOf(StatementPeriod period) {
    return sumsByEpochDay.subMap(
        dayOf(period.from()), true, dayOf(period.to().minusSeconds(1)), true);
  }

  static long dayOf(Instant minute) {
    return Math.floorDiv(minute.getEpochSecond(), TimeUnit.DAYS.toSeconds(1));
  }

  void add(long epochDay, long offset) {
    List<OffsetRange> ranges = byEpochDay.computeIfAbsent(epochDay, day -> new ArrayList<>());
    OffsetRange last = ranges.isEmpty() ? null : ranges.get(ranges.size() - 1);
    if (last != null
        && (offset - last.to() < OffsetRange.NEAR_OFFSETS || ranges.size() == MAX_RANGES_PER_DAY)) {
      ranges.set(ranges.size() - 1, last.spanning(OffsetRange.of(offset)));
    } else {
      ranges.add(OffsetRange.of(offset));
    }
    end = offset + 1;
  }

  /**
   * The ranges that hold the period's records, but for those of the days that are {@code summed},
   * and all those of earlier days from {@code earlierFromOffset} on.
   */
  List<OffsetRange> ranges(StatementPeriod period, Set<Long> summed, long earlierFromOffset) {
    List<OffsetRange> wanted = new ArrayList<>(List.of(new OffsetRange(end, Long.MAX_VALUE)));
    long firstDay = dayOf(period.from());
    for (long day : byEpochDay.headMap(dayOf(period.to().minusSeconds(1)), true).keySet()) {
      OffsetRange asked =
          new OffsetRange(
              day == ANY_DAY || day >= firstDay ? 0 : earlierFromOffset, Long.MAX_VALUE);
      if (!summed.contains(day)) {
        rangesOf(day).forEach(range -> wanted.add(range.within(asked)));
      }
    }
    return wanted;
  }
}
