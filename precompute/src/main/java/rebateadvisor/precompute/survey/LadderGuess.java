package rebateadvisor.precompute.survey;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import rebateadvisor.solver.model.TickLadder;

/** Finds the coarsest tick ladder on which the quoted prices lie. */
final class LadderGuess {
  /** A stray price must not make every tick look finer. */
  private static final double STRAY_SHARE = 0.001;

  /**
   * A coarser band is believed when its prices would all lie on it by chance less often than this.
   */
  private static final double CHANCE = 1e-4;

  /** 1, 2, 2.5 and 5 times the powers of ten, in nanos, coarsest first. */
  private static final List<Long> TICKS =
      LongStream.iterate(100_000_000_000L, power -> power >= 10, power -> power / 10)
          .flatMap(power -> LongStream.of(5 * power, 5 * power / 2, 2 * power, power))
          .boxed()
          .toList();

  private LadderGuess() {}

  static TickLadder of(Map<Long, Long> countByPrice) {
    NavigableMap<Long, Long> prices = new TreeMap<>(countByPrice);
    List<TickLadder.Band> bands = new ArrayList<>();
    long tick = coarsest(prices);
    for (long from = coarserFrom(prices, tick); from > 0; from = coarserFrom(prices, tick)) {
      bands.add(new TickLadder.Band(from, tick));
      prices = new TreeMap<>(prices.tailMap(from, true));
      tick = coarsest(prices);
    }
    bands.add(new TickLadder.Band(TickLadder.UNBOUNDED, tick));
    return new TickLadder(bands);
  }

  private static long coarsest(Map<Long, Long> prices) {
    long all = prices.values().stream().mapToLong(Long::longValue).sum();
    return TICKS.stream()
        .filter(
            tick ->
                prices.entrySet().stream()
                        .filter(price -> price.getKey() % tick != 0)
                        .mapToLong(Map.Entry::getValue)
                        .sum()
                    <= STRAY_SHARE * (double) all)
        .findFirst()
        .orElse(1L);
  }

  /** The lowest price from which a coarser tick holds; 0 if none does. */
  private static long coarserFrom(NavigableMap<Long, Long> prices, long tick) {
    long lowest = 0;
    for (long coarser : TICKS) {
      long lastOff = highestOff(prices, coarser);
      NavigableMap<Long, Long> above = prices.tailMap(lastOff, false);
      if (coarser > tick
          && coarser % tick == 0
          && lastOff > 0
          && Math.pow((double) tick / (double) coarser, above.size()) < CHANCE
          && coarsest(above) == coarser) {
        long from = roundest(lastOff, above.firstKey(), coarser);
        lowest = from > 0 && (lowest == 0 || from < lowest) ? from : lowest;
      }
    }
    return lowest;
  }

  /** The highest price that is off this tick and is no stray; 0 if there is none. */
  private static long highestOff(NavigableMap<Long, Long> prices, long tick) {
    long seen = 0;
    long off = 0;
    for (Map.Entry<Long, Long> price : prices.descendingMap().entrySet()) {
      seen += price.getValue();
      off += price.getKey() % tick == 0 ? 0 : price.getValue();
      if (off > STRAY_SHARE * (double) seen) {
        return price.getKey();
      }
    }
    return 0;
  }

  /**
   * Venues change the tick at round prices: the roundest multiple of it above one price, and up to
   * the next.
   */
  private static long roundest(long aboveNanos, long nextNanos, long tick) {
    for (long unit = 1_000_000_000_000_000L; unit >= tick; unit /= 10) {
      long round = (aboveNanos / unit + 1) * unit;
      if (round <= nextNanos && round % tick == 0) {
        return round;
      }
    }
    return nextNanos % tick == 0 ? nextNanos : 0;
  }
}
