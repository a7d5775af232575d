package rebateadvisor.app.kafka;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/** Offsets of one partition, from one up to but not including another. */
public record OffsetRange(long from, long to) {
  /** To read on over this many small records is quicker than to seek. */
  public static final long NEAR_OFFSETS = 200;

  public static OffsetRange of(long offset) {
    return new OffsetRange(offset, offset + 1);
  }

  public OffsetRange spanning(OffsetRange other) {
    return new OffsetRange(Math.min(from, other.from), Math.max(to, other.to));
  }

  /** It may be empty, with its end before its start. */
  public OffsetRange within(OffsetRange other) {
    return new OffsetRange(Math.max(from, other.from), Math.min(to, other.to));
  }

  /** Ranges in order that cover these, with gaps of up to {@code nearOffsets} filled in. */
  public static List<OffsetRange> joined(Collection<OffsetRange> ranges, long nearOffsets) {
    List<OffsetRange> joined = new ArrayList<>();
    for (OffsetRange range :
        ranges.stream()
            .filter(each -> each.from < each.to)
            .sorted(Comparator.comparingLong(OffsetRange::from))
            .toList()) {
      int last = joined.size() - 1;
      if (last >= 0 && range.from - nearOffsets <= joined.get(last).to) {
        joined.set(last, joined.get(last).spanning(range));
      } else {
        joined.add(range);
      }
    }
    return joined;
  }
}
