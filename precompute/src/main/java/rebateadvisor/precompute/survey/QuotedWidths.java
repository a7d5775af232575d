package rebateadvisor.precompute.survey;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.calibration.MarketCounter;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Prices;

/** How long one option's market was at each width. Its quotes come in time order. */
final class QuotedWidths {
  /** Rounding up bounds the widths that are kept. */
  private static final MathContext TWO_DIGITS_UP = new MathContext(2, RoundingMode.UP);

  private final NavigableMap<BigDecimal, Long> nanosByWidth = new TreeMap<>();
  private Event.@Nullable Quote standing;

  void add(Event.Quote quote, boolean usable) {
    long nanos = standing == null ? 0 : quote.tsNanos() - standing.tsNanos();
    if (standing != null && nanos > 0) {
      // A quote that stood overnight must not outweigh the day.
      nanosByWidth.merge(
          Prices.fromNanos(standing.askNanos() - standing.bidNanos()).round(TWO_DIGITS_UP),
          Math.min(nanos, MarketCounter.DEFAULT_MAX_GAP.toNanos()),
          Long::sum);
    }
    standing = usable ? quote : null;
  }

  /** In price points, the width that it was within for this share of its time; 0 with no time. */
  BigDecimal within(double share) {
    double leftNanos =
        share * (double) nanosByWidth.values().stream().mapToLong(Long::longValue).sum();
    for (Map.Entry<BigDecimal, Long> width : nanosByWidth.entrySet()) {
      leftNanos -= (double) width.getValue();
      if (leftNanos <= 0) {
        return width.getKey();
      }
    }
    return BigDecimal.ZERO;
  }
}
