package rebateadvisor.precompute.calibration;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import rebateadvisor.precompute.feed.StandingQuotes;
import rebateadvisor.solver.market.Event;

/**
 * Notices quotes that were sampled at intervals, and so lack the changes in between. Events come in
 * time order.
 */
final class SamplingCheck {
  private static final int LEAST_STEPS = 100;
  private static final long FINEST_SAMPLE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final long SECOND_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Map<String, Long> lastNanosBySymbol = new HashMap<>();
  private final NavigableMap<Long, Long> countByStep = new TreeMap<>();
  private long steps;
  private boolean offGrid;
  private long trades;
  private long tradesBetweenSeconds;

  void add(Event event) {
    if (event instanceof Event.Trade) {
      trades++;
      tradesBetweenSeconds += event.tsNanos() % SECOND_NANOS == 0 ? 0 : 1;
    } else if (!offGrid && event instanceof Event.Quote quote) {
      offGrid = quote.tsNanos() % FINEST_SAMPLE_NANOS != 0;
      Long lastNanos = lastNanosBySymbol.put(quote.symbol(), quote.tsNanos());
      if (lastNanos != null
          && quote.tsNanos() > lastNanos
          && quote.tsNanos() - lastNanos <= StandingQuotes.NIGHT.toNanos()) {
        steps++;
        countByStep.merge(quote.tsNanos() - lastNanos, 1L, Long::sum);
      }
    }
  }

  /**
   * Either most steps are alike, or samples that changed nothing were dropped and only the trades
   * show a finer clock.
   */
  Optional<String> warning() {
    if (offGrid || steps < LEAST_STEPS) {
      return Optional.empty();
    }
    Map.Entry<Long, Long> usual =
        Collections.max(countByStep.entrySet(), Map.Entry.comparingByValue());
    boolean regular = (double) usual.getValue() >= 0.8 * (double) steps;
    if (!regular
        && !(2 * tradesBetweenSeconds > trades
            && countByStep.keySet().stream().allMatch(step -> step % SECOND_NANOS == 0))) {
      return Optional.empty();
    }
    return Optional.of(
        "the quotes seem to be sampled every %s s. Calibration needs every change of the best quote, so the rates are wrong; ask the vendor for ticks"
            .formatted(
                BigDecimal.valueOf(regular ? usual.getKey() : countByStep.firstKey(), 9)
                    .stripTrailingZeros()
                    .toPlainString()));
  }
}
