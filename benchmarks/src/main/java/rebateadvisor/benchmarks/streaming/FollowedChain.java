package rebateadvisor.benchmarks.streaming;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.solver.market.Event;

/**
 * Ten simulated minutes of a chain. Three quotes in ten move the price, and two of its ten makers
 * then quote again, one tick inside it.
 */
final class FollowedChain {
  static final long FIRST_NANOS = Timestamps.parse("2023-10-23T13:30:00Z");
  static final long LENGTH_NANOS = TimeUnit.MINUTES.toNanos(10);
  private static final long TICK_NANOS = 10_000_000;
  private static final long REQUOTE_NANOS = 1_000;
  private static final int MAKERS = 10;
  private static final int FOLLOWERS = 2;
  private static final double MOVING_SHARE = 0.3;

  /** The makers' positions and first quotes, and each option's first market. */
  final List<Event> opening = new ArrayList<>();

  final List<Event> backlog = new ArrayList<>();
  private final long startNanos;
  private final long lengthNanos;

  private final String firstSymbol;

  /** It starts afresh, whatever came before. */
  FollowedChain(List<String> symbols, int quotes, long startNanos) {
    this(symbols, quotes, startNanos, LENGTH_NANOS);
  }

  /** The same quotes in another length of time. */
  FollowedChain(List<String> symbols, int quotes, long startNanos, long lengthNanos) {
    this.lengthNanos = lengthNanos;
    this.startNanos = startNanos;
    firstSymbol = symbols.get(0);
    SplittableRandom random = new SplittableRandom(startNanos);
    long[] bids = new long[symbols.size()];
    long[] asks = new long[symbols.size()];
    Arrays.fill(bids, 1_230 * TICK_NANOS);
    Arrays.fill(asks, 1_233 * TICK_NANOS);
    for (int maker = 0; maker < MAKERS; maker++) {
      opening.add(new Event.Position(startNanos, "MM" + maker, symbols.get(0), 0, true));
    }
    for (String symbol : symbols) {
      opening.add(new Event.Quote(startNanos, symbol, bids[0], 5, asks[0], 5));
      for (int maker = 0; maker < MAKERS; maker++) {
        opening.add(new Event.MakerQuote(startNanos, "MM" + maker, symbol, bids[0], 1, asks[0], 1));
      }
    }
    for (int quote = 1; quote <= quotes; quote++) {
      long tsNanos = startNanos + lengthNanos / quotes * quote;
      int option = random.nextInt(symbols.size());
      String symbol = symbols.get(option);
      boolean moves = random.nextDouble() < MOVING_SHARE;
      if (moves) {
        bids[option] += random.nextBoolean() ? TICK_NANOS : -TICK_NANOS;
        asks[option] = bids[option] + random.nextInt(3, 5) * TICK_NANOS;
      }
      backlog.add(
          new Event.Quote(
              tsNanos,
              symbol,
              bids[option],
              random.nextInt(1, 100),
              asks[option],
              random.nextInt(1, 100)));
      for (int maker = 0; moves && maker < FOLLOWERS; maker++) {
        backlog.add(
            new Event.MakerQuote(
                tsNanos + REQUOTE_NANOS,
                "MM" + maker,
                symbol,
                bids[option] + TICK_NANOS,
                1,
                asks[option] - TICK_NANOS,
                1));
      }
    }
  }

  /** A quote past the grace period, so that the ledger takes all of the ten minutes. */
  Event closing() {
    return new Event.Quote(
        endNanos() + TimeUnit.SECONDS.toNanos(70),
        firstSymbol,
        1_230 * TICK_NANOS,
        5,
        1_233 * TICK_NANOS,
        5);
  }

  long endNanos() {
    return startNanos + lengthNanos;
  }
}
