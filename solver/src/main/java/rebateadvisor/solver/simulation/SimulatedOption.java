package rebateadvisor.solver.simulation;

import java.math.BigDecimal;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Prices;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.TickLadder;

/** One option's quote, which wanders on the ladder within the band of the option's own tick. */
final class SimulatedOption {
  /** So deep that one-lot trades all but never clear the queue between two spread jumps. */
  private static final int LEAST_DEPTH_LOTS = 100;

  private static final int WANDER_STEPS = 100;
  private static final int OPEN_BAND_STEPS = 1000;

  private final String symbol;
  private final SplittableRandom random;
  private Book book;
  private long lowestBidStep;
  private long highestBidStep;
  private long bidStep;
  private int spreadTicks;
  private double bidSize;
  private double askSize;

  SimulatedOption(Book book, int option, int spreadTicks, SplittableRandom random) {
    this.symbol = book.canonicalSymbol(option);
    this.book = book;
    this.spreadTicks = spreadTicks;
    this.random = random;
    follow(book, option);
    bidStep = random.nextLong(lowestBidStep, highestBidStep + 1);
    bidSize = depth();
    askSize = depth();
  }

  /** Takes the book's ladder and tick from the next quote on. */
  void follow(Book newBook, int option) {
    book = newBook;
    TickLadder ladder = book.ladder();
    List<TickLadder.Band> bands = ladder.bands();
    BigDecimal tick = book.options().get(option).tick();
    int band =
        IntStream.range(0, bands.size())
            .filter(i -> tick != null && bands.get(i).tickNanos() == Prices.toNanos(tick))
            .findFirst()
            .orElse(0);
    long firstStep = band == 0 ? 1 : ladder.stepOf(bands.get(band - 1).belowNanos());
    long endStep =
        band == bands.size() - 1
            ? firstStep + OPEN_BAND_STEPS
            : ladder.stepOf(bands.get(band).belowNanos());
    long lastStep = Math.max(firstStep, endStep - book.spreadLevels() - 1);
    long middle = (firstStep + lastStep) / 2;
    lowestBidStep = Math.max(firstStep, middle - WANDER_STEPS);
    highestBidStep = Math.min(lastStep, middle + WANDER_STEPS);
  }

  int spreadTicks() {
    return spreadTicks;
  }

  /** Moves the bid or the ask to make the new spread. */
  Event.Quote jump(long tsNanos, int newSpreadTicks) {
    if (random.nextBoolean()) {
      bidStep += spreadTicks - newSpreadTicks;
    }
    spreadTicks = newSpreadTicks;
    bidSize = depth();
    askSize = depth();
    return quote(tsNanos);
  }

  /** Moves both prices a step. Sizes stay, as the queue is measured from the last jump. */
  Event.Quote wander(long tsNanos) {
    return move(tsNanos, random.nextBoolean() ? 1 : -1);
  }

  Event.Quote move(long tsNanos, long steps) {
    bidStep += steps;
    return quote(tsNanos);
  }

  Event.Quote quote(long tsNanos) {
    bidStep = Math.max(lowestBidStep, Math.min(highestBidStep, bidStep));
    return new Event.Quote(
        tsNanos, symbol, priceNanos(Side.BID), bidSize, priceNanos(Side.ASK), askSize);
  }

  /** A trade of one lot, which fills an improving quote, or of the queue and one lot behind it. */
  Event.Trade trade(long tsNanos, Side side, boolean clearsQueue) {
    double queue = side == Side.BID ? bidSize : askSize;
    long lots = 1 + (clearsQueue ? Math.round(book.lots(queue)) : 0);
    double size = book.contracts(lots).doubleValue();
    return new Event.Trade(tsNanos, symbol, priceNanos(side), size, side);
  }

  private long priceNanos(Side side) {
    return book.ladder().priceNanosAt(side == Side.BID ? bidStep : bidStep + spreadTicks);
  }

  private double depth() {
    return book.contracts(random.nextInt(LEAST_DEPTH_LOTS, 3 * LEAST_DEPTH_LOTS)).doubleValue();
  }
}
