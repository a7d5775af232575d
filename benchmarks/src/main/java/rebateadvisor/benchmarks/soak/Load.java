package rebateadvisor.benchmarks.soak;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/** Seeded, simulated events of every kind that leaves state behind, stamped by the wall clock. */
final class Load {
  private static final long TICK_NANOS = 10_000_000;
  private static final int MAKERS = 5;
  private static final int FILLS_WITH_IDS = 50_000;

  private final SplittableRandom random = new SplittableRandom(1);
  private final List<String> symbols;
  private long fills;

  Load(List<String> symbols) {
    this.symbols = symbols;
  }

  Event next() {
    long tsNanos = TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis());
    String symbol = symbols.get(random.nextInt(symbols.size()));
    String maker = "MM" + random.nextInt(MAKERS);
    long bidNanos = (1_230 + random.nextInt(2)) * TICK_NANOS;
    long askNanos = bidNanos + random.nextInt(2, 5) * TICK_NANOS;
    int percent = random.nextInt(100);
    // Ids are remembered all day, so only the first minutes' fills have them, or they would hide a
    // leak.
    if (percent < 45) {
      return new Event.Fill(
          tsNanos,
          maker,
          symbol,
          Side.BID,
          bidNanos,
          1,
          fills < FILLS_WITH_IDS ? "F" + fills++ : null);
    }
    if (percent < 47) {
      return new Event.Trade(tsNanos, symbol, bidNanos, 1, Side.BID);
    }
    if (percent < 49) {
      return new Event.Position(tsNanos, maker, symbol, random.nextInt(-8, 9));
    }
    return percent < 59
        ? new Event.MakerQuote(tsNanos, maker, symbol, bidNanos, 1, askNanos, 1)
        : new Event.Quote(tsNanos, symbol, bidNanos, 5, askNanos, 5);
  }
}
