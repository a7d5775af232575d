package rebateadvisor.solver.simulation;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.calibration.FillQueue;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.LotShare;
import rebateadvisor.solver.market.Spreads;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Rules;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * Runs imagined makers, each alone or among {@link Rivals}, through recorded events given in time
 * order. Fills follow the queue rule of the paper's Appendix B. Memory does not grow with the data:
 * results are kept in batches of usable time, which merge in pairs as they pile up. Not
 * thread-safe.
 */
public final class Backtest {
  private static final int MAX_BATCHES = 64;
  private static final double LEAST_BATCH_SECONDS = 60;
  private static final long NOT_STARTED = Long.MIN_VALUE;

  /** A maker, who keeps to her policy's first period, and what she is paid. */
  public record Contender(MakerPolicy policy, Payout payout) {}

  /**
   * The rules of a run.
   *
   * @param maxGap a longer silence of the whole book counts for nothing
   * @param requotes whether a filled quote is replaced, after the book's requote time if it has
   *     one; if not, each side is filled at most once in an interval, as Eq. 54 counts
   * @param seed draws the moments at which market orders get done, at a finite take rate
   */
  public record Terms(Duration maxGap, boolean requotes, long seed) {}

  /**
   * The other makers in each contender's queue. They are paid as she is, and follow the advice as
   * far as their part of the lot pays for it. If it is her policy too, she does likewise, and her
   * outcomes are those of all the makers together.
   *
   * @param unpaid what one does whose part is too small
   */
  public record Rivals(MakerPolicy advice, MakerPolicy unpaid, int count, LotShare share) {
    public static final int MAX_COUNT = 49;

    public Rivals {
      Rules.between("the number of rivals", count, 0, MAX_COUNT);
    }
  }

  private final Book book;
  private final long maxGapNanos;
  private final SplittableRandom random;
  private final Map<String, Integer> optionBySymbol = new HashMap<>();
  private final RecordedMarket market;
  private final List<MakerQueue> queues = new ArrayList<>();

  /** For each contender in turn: her whole outcomes, and then those at each spread. */
  private final List<List<Outcome>> batches = new ArrayList<>();

  private long nowNanos = NOT_STARTED;
  private double batchSeconds;
  private double secondsInBatch;
  private double secondsToTake;

  public Backtest(Model model, List<Contender> contenders, Terms terms) {
    this(model, contenders, terms, null);
  }

  public Backtest(Model model, List<Contender> contenders, Terms terms, @Nullable Rivals rivals) {
    book = model.book();
    maxGapNanos = terms.maxGap.toNanos();
    random = new SplittableRandom(terms.seed);
    market = new RecordedMarket(model);
    RiskGrid grid = RiskGrid.of(book);
    for (Contender contender : contenders) {
      queues.add(new MakerQueue(model, grid, market, contender, rivals, terms));
      for (int part = 0; part <= book.spreadLevels(); part++) {
        batches.add(new ArrayList<>());
      }
    }
    for (int option = 0; option < book.options().size(); option++) {
      optionBySymbol.put(book.canonicalSymbol(option), option);
    }
    batchSeconds = Math.max(LEAST_BATCH_SECONDS, book.maker().horizonSeconds());
    secondsToTake = drawTakeWait();
  }

  /**
   * Ignores all but the book's trades, statuses and quotes on its ladder. A late one counts as now.
   */
  public void accept(Event event) {
    if (!(event instanceof Event.Quote
        || event instanceof Event.Trade
        || event instanceof Event.Status)) {
      return;
    }
    Integer option = optionBySymbol.get(((Event.OfOption) event).symbol());
    if (option == null || Spreads.offLadder(event, book.ladder()).isPresent()) {
      return;
    }
    advanceTo(event.tsNanos());
    if (event instanceof Event.Quote quote) {
      market.quote(option, quote);
    } else if (event instanceof Event.Status status) {
      market.status(option, status.state());
    } else {
      trade(option, (Event.Trade) event);
    }
  }

  /**
   * Ends the run at the last event, and gives each contender's batches in order.
   *
   * @throws InvalidInputException if no time was usable
   */
  public List<List<Outcome>> finish() {
    settle();
    queues.forEach(queue -> queue.markUpTo(Long.MAX_VALUE));
    List<Outcome> latest = latest();
    for (int i = 0; i < latest.size(); i++) {
      List<Outcome> own = batches.get(i);
      Outcome last = latest.get(i);
      if (own.isEmpty() && last.seconds() == 0) {
        throw new InvalidInputException(
            "the data must have some time in which the options of "
                + book.name()
                + " are open with two-sided, uncrossed quotes, but has none");
      }
      // A stub of a batch would pass for a whole one in the standard errors.
      boolean stub = !own.isEmpty() && last.seconds() < batchSeconds / 2;
      own.add(stub ? own.remove(own.size() - 1).plus(last) : last);
    }
    return IntStream.range(0, queues.size()).mapToObj(contender -> part(contender, 0)).toList();
  }

  /**
   * After {@link #finish}, the same batches with only the fills, rebates and PnL of a contender's
   * quotes at one spread. There a fill counts against the mid 10 s later, so the spreads leave out
   * her hedging and what her positions do after that.
   */
  public List<Outcome> atSpread(int contender, int spreadTicks) {
    return part(contender, spreadTicks);
  }

  /** Whether any time has been usable so far. */
  public boolean hasUsableTime() {
    return secondsInBatch > 0 || batches.stream().anyMatch(own -> !own.isEmpty());
  }

  private List<Outcome> part(int contender, int index) {
    return List.copyOf(batches.get(contender * (book.spreadLevels() + 1) + index));
  }

  private List<Outcome> latest() {
    return queues.stream().flatMap(queue -> queue.closeBatch().stream()).toList();
  }

  private void trade(int option, Event.Trade trade) {
    Event.Quote standing = market.standing(option);
    if (standing != null) {
      Side side = FillQueue.sideHit(trade, standing.bidNanos(), standing.askNanos());
      if (side != null) {
        queues.forEach(queue -> queue.trade(option, side, trade));
      }
    }
  }

  private void advanceTo(long tsNanos) {
    if (tsNanos > nowNanos && nowNanos != NOT_STARTED) {
      settle();
      queues.forEach(queue -> queue.markUpTo(tsNanos - 1));
      if (tsNanos - nowNanos > maxGapNanos) {
        market.lapse();
      } else if (market.anyUsable()) {
        pass((tsNanos - nowNanos) / 1e9);
      }
    }
    nowNanos = Math.max(nowNanos, tsNanos);
  }

  private void settle() {
    int[] changed = market.settle();
    queues.forEach(queue -> queue.react(changed));
  }

  private void pass(double seconds) {
    for (double left = seconds; left > 0; ) {
      double toBatchEnd = batchSeconds - secondsInBatch;
      double step = Math.min(left, Math.min(secondsToTake, toBatchEnd));
      queues.forEach(queue -> queue.rest(step));
      left -= step;
      secondsToTake -= step;
      secondsInBatch += step;
      if (secondsToTake <= 0) {
        queues.forEach(MakerQueue::mayTake);
        secondsToTake = drawTakeWait();
      }
      if (step >= toBatchEnd) {
        closeBatch();
      }
    }
  }

  private void closeBatch() {
    secondsInBatch = 0;
    boolean full = false;
    List<Outcome> latest = latest();
    for (int i = 0; i < latest.size(); i++) {
      List<Outcome> own = batches.get(i);
      own.add(latest.get(i));
      full = own.size() == MAX_BATCHES;
      for (int pair = 0; full && pair < MAX_BATCHES / 2; pair++) {
        own.set(pair, own.get(pair).plus(own.remove(pair + 1)));
      }
    }
    batchSeconds *= full ? 2 : 1;
  }

  private double drawTakeWait() {
    return book.maker().takesInstantly()
        ? Double.POSITIVE_INFINITY
        : random.nextExponential() / book.maker().takeRatePerSecond();
  }
}
