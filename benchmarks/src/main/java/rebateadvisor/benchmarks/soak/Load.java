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

  private final SplittableRandom random = new SplittableRandom(1);
  private final List<String> symbols;
  private long fills;

  Load(List<String> symbols) {
    this.symbols = symbols;
  }

  /** All are of one book, so that it soon remembers as many as it ever will. */
  Event fill() {
    long tsNanos = TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis());
    Side side = random.nextBoolean() ? Side.BID : Side.ASK;
    return new Event.Fill(
        tsNanos,
        "MM" + random.nextInt(MAKERS),
        symbols.get(0),
        side,
        1_230 * TICK_NANOS,
        1,
        "F" + fills++);
  }

  long fills() {
    return fills;
  }

  Event next() {
    long tsNanos = TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis());
    String symbol = symbols.get(random.nextInt(symbols.size()));
    String maker = "MM" + random.nextInt(MAKERS);
    long bidNanos = (1_230 + random.nextInt(2)) * TICK_NANOS;
    long askNanos = bidNanos + random.nextInt(2, 5) * TICK_NANOS;
    int percent = random.nextInt(100);
    if (percent < 45) {
      return fill();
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
