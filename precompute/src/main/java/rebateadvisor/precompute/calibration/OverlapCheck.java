package rebateadvisor.precompute.calibration;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import rebateadvisor.precompute.marketdata.rows.EventRow;
import rebateadvisor.precompute.marketdata.rows.TradeTerms;
import rebateadvisor.solver.market.Event;

/**
 * Notices two files that hold the same trades under times that differ a little, so that each counts
 * twice. Rows come in time order.
 */
final class OverlapCheck {
  private static final int LEAST_ALIKE = 20;

  /** Files of different venues have some alike by chance, as one order sweeps them all. */
  private static final double MAX_ALIKE_SHARE = 0.25;

  private static final int MAX_IN_A_SECOND = 100_000;

  private final Map<TradeTerms, Path> firstFiles = new HashMap<>();
  private long second;
  private long trades;
  private long alike;
  private String files = "";

  void add(EventRow row) {
    if (!(row.event() instanceof Event.Trade trade)) {
      return;
    }
    if (TimeUnit.NANOSECONDS.toSeconds(row.tsNanos()) != second
        || firstFiles.size() > MAX_IN_A_SECOND) {
      second = TimeUnit.NANOSECONDS.toSeconds(row.tsNanos());
      firstFiles.clear();
    }
    trades++;
    Path first = firstFiles.putIfAbsent(TradeTerms.of(trade), row.file());
    if (first != null && !first.equals(row.file()) && alike++ == 0) {
      files = first + " and " + row.file();
    }
  }

  Optional<String> warning() {
    return alike < LEAST_ALIKE || (double) alike <= MAX_ALIKE_SHARE * (double) trades
        ? Optional.empty()
        : Optional.of(
            "%s of %s trades have the second, price and size of one in another file, as in %s, and both count; if they are the same trades, give only one file"
                .formatted(alike, trades, files));
  }
}
