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
  private static final long FIRST_NANOS = Timestamps.parse("2023-10-23T13:30:00Z");
  private static final long LENGTH_NANOS = TimeUnit.MINUTES.toNanos(10);
  private static final long TICK_NANOS = 10_000_000;
  private static final long REQUOTE_NANOS = 1_000;
  private static final int MAKERS = 10;
  private static final int FOLLOWERS = 2;
  private static final double MOVING_SHARE = 0.3;

  /** The makers' positions and first quotes, and each option's first market. */
  final List<Event> opening = new ArrayList<>();

  final List<Event> backlog = new ArrayList<>();
  private final long startNanos;

  /** Each round starts afresh, two minutes after the one before. */
  FollowedChain(List<String> symbols, int quotes, int round) {
    startNanos = FIRST_NANOS + round * (LENGTH_NANOS + TimeUnit.MINUTES.toNanos(2));
    SplittableRandom random = new SplittableRandom(25 + round);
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
      long tsNanos = startNanos + LENGTH_NANOS / quotes * quote;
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
    // Past the grace period, so that the ledger takes all of the ten minutes.
    backlog.add(
        new Event.Quote(
            endNanos() + TimeUnit.SECONDS.toNanos(70), symbols.get(0), bids[0], 5, asks[0], 5));
  }

  long endNanos() {
    return startNanos + LENGTH_NANOS;
  }
}
