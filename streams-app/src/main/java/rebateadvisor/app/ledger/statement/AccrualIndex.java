package rebateadvisor.app.ledger.statement;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.state.StoredJson;

/**
 * Where each UTC day's records lie in one partition of {@code rebate.accruals}, so that a statement
 * reads little else. It is kept on {@code rebate.status}. Mutable, and stored as JSON field by
 * field.
 */
public final class AccrualIndex {
  public static final StoredJson<AccrualIndex> FORMAT =
      StoredJson.of("accrual index", AccrualIndex.class);
  static final String KEY_PREFIX = "accruals|";

  /** Stands for the day of a record that cannot be read, which every statement must meet. */
  static final long ANY_DAY = Long.MIN_VALUE;

  /** Records of one day that are this close are one range. */
  private static final long JOINED_OFFSETS = 200;

  private static final int MAX_RANGES_PER_DAY = 16;

  /** From one offset up to but not including another. */
  record Range(long from, long to) {}

  /** Kafka's, so that the index of a topic that was made again is not believed. */
  @JsonProperty("topic_id")
  String topicId = "";

  /** Every record before this offset is in it. */
  @JsonProperty("end")
  long end;

  @JsonProperty("days")
  private TreeMap<Long, List<Range>> byEpochDay = new TreeMap<>();

  static long dayOf(Instant minute) {
    return Math.floorDiv(minute.getEpochSecond(), TimeUnit.DAYS.toSeconds(1));
  }

  void add(long epochDay, long offset) {
    List<Range> ranges = byEpochDay.computeIfAbsent(epochDay, day -> new ArrayList<>());
    Range last = ranges.isEmpty() ? null : ranges.get(ranges.size() - 1);
    if (last != null
        && (offset - last.to < JOINED_OFFSETS || ranges.size() == MAX_RANGES_PER_DAY)) {
      ranges.set(ranges.size() - 1, new Range(last.from, offset + 1));
    } else {
      ranges.add(new Range(offset, offset + 1));
    }
    end = offset + 1;
  }

  /**
   * The ranges before {@code endOffset} that hold the period's records, and all those of earlier
   * days from {@code earlierFromOffset} on. They are in order, and do not overlap.
   */
  List<Range> ranges(StatementPeriod period, long earlierFromOffset, long endOffset) {
    List<Range> wanted = new ArrayList<>(List.of(new Range(end, endOffset)));
    long firstDay = dayOf(period.from());
    for (long day : byEpochDay.headMap(dayOf(period.to().minusSeconds(1)), true).keySet()) {
      long least = day == ANY_DAY || day >= firstDay ? 0 : earlierFromOffset;
      for (Range range : requireNonNull(byEpochDay.get(day))) {
        wanted.add(new Range(Math.max(range.from, least), Math.min(range.to, endOffset)));
      }
    }
    wanted.removeIf(range -> range.from >= range.to);
    wanted.sort(Comparator.comparingLong(Range::from));
    List<Range> joined = new ArrayList<>();
    for (Range range : wanted) {
      Range last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
      if (last != null && range.from <= last.to + JOINED_OFFSETS) {
        joined.set(joined.size() - 1, new Range(last.from, Math.max(last.to, range.to)));
      } else {
        joined.add(range);
      }
    }
    return joined;
  }
}
