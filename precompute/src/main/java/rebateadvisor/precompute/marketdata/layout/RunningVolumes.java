package rebateadvisor.precompute.marketdata.layout;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.NumberText;
import rebateadvisor.precompute.events.RejectReason;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.marketdata.rows.ReadOptions;
import rebateadvisor.solver.model.InvalidInputException;

/** Turns each symbol's running volume, as snapshots give it, into what traded since the last. */
final class RunningVolumes {
  private static final int MAX_SYMBOLS = 2_000_000;

  /** What traded over a longer gap, such as a night, met no quote that is known. */
  private static final long GAP_NANOS = TimeUnit.HOURS.toNanos(1);

  /** After this many lower rows on end, it was the highest that was wrong. */
  private static final int MAX_STALE_ROWS = 3;

  private static final long DISORDER_NANOS = TimeUnit.MINUTES.toNanos(1);

  /**
   * @param beforeReset the volume before the last row, if that row seemed to reset it; else null
   * @param lowerRows how many rows on end have had less
   */
  private record Latest(
      long tsNanos, BigDecimal volume, @Nullable BigDecimal beforeReset, int lowerRows) {}

  private final Map<String, Latest> bySymbol = new HashMap<>();

  /** The first row of a symbol, and of each day, only says where the volume starts. */
  BigDecimal rise(String symbol, long tsNanos, CharSequence cell) {
    Latest last = bySymbol.get(symbol);
    if (last != null && tsNanos < last.tsNanos - DISORDER_NANOS) {
      throw new BadEventException(
          RejectReason.BAD_VALUE,
          "with total_volume, each symbol's rows must be oldest first, but this is before "
              + Timestamps.format(last.tsNanos));
    }
    if (last == null && bySymbol.size() == MAX_SYMBOLS) {
      throw new InvalidInputException("snapshots may have at most " + MAX_SYMBOLS + " symbols");
    }
    boolean starts = last == null || tsNanos - last.tsNanos > GAP_NANOS;
    // Until a day's first trade, many feeds leave the cell empty.
    BigDecimal volume = cell.isEmpty() ? BigDecimal.ZERO : volume(cell);
    if (last == null || starts) {
      bySymbol.put(symbol, new Latest(tsNanos, volume, null, 0));
      return BigDecimal.ZERO;
    }

    // A volume that is straight back where it was had not been reset.
    BigDecimal from =
        last.beforeReset != null && volume.compareTo(last.beforeReset) >= 0
            ? last.beforeReset
            : last.volume;
    // A small fall is a stale snapshot, or a bust.
    boolean resets = volume.add(volume).compareTo(from) < 0;
    BigDecimal beforeReset = resets ? from : volume.signum() == 0 ? last.beforeReset : null;
    boolean stale = !resets && volume.compareTo(from) < 0 && last.lowerRows < MAX_STALE_ROWS;
    bySymbol.put(
        symbol,
        new Latest(
            Math.max(tsNanos, last.tsNanos),
            stale ? from : volume,
            beforeReset,
            stale ? last.lowerRows + 1 : 0));
    return resets ? volume : volume.subtract(from).max(BigDecimal.ZERO);
  }

  private static BigDecimal volume(CharSequence cell) {
    double volume = NumberText.number(ReadOptions.TOTAL_VOLUME, cell);
    if (volume < 0) {
      throw BadEventException.badValue(ReadOptions.TOTAL_VOLUME, "be 0 or more", cell);
    }
    return BigDecimal.valueOf(volume);
  }
}
