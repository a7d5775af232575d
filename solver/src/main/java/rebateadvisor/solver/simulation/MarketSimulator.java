package rebateadvisor.solver.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.SpreadJumps;
import rebateadvisor.solver.model.SpreadShares;
import rebateadvisor.solver.model.SpreadStates;
import rebateadvisor.solver.model.StationaryShares;

/**
 * Quotes and trades with a model's jump and fill rates, whose prices move after a trade by its
 * adverse selection. The same seed gives the same events, however the run is cut into calls. Not
 * thread-safe.
 */
public final class MarketSimulator {
  private static final double WANDERS_PER_SECOND = 0.2;

  /** An averaged model has shares but no rates, so each spread is drawn afresh this often. */
  private static final double REDRAWS_PER_SECOND = 2;

  /** No rate of trades fills a quote more than once in each requote time. */
  private static final double LEAST_SHARE_RESTING = 0.1;

  private final SplittableRandom random;
  private final SimulatedOption[] options;
  private final double[] optionRates;
  private Model model;
  private Map<Integer, List<SpreadJumps.Jump>> jumpsByState = Map.of();
  private List<SpreadJumps.Jump> jumpsOut = List.of();
  private double totalRate;
  private long nowNanos;
  private long nextNanos;
  private boolean quotesDue = true;

  public MarketSimulator(Model model, long seed, long startNanos) {
    this.model = model;
    random = new SplittableRandom(seed);
    nowNanos = startNanos;
    StationaryShares shares = StationaryShares.of(model);
    options = new SimulatedOption[model.book().options().size()];
    optionRates = new double[options.length];
    for (int i = 0; i < options.length; i++) {
      options[i] = new SimulatedOption(model.book(), i, shares.mostCommonSpreadTicks(i), random);
    }
    switchTo(model);
  }

  /** Emits every event up to and including the time, in order, starting with a quote per option. */
  public void runUntil(long tsNanos, Consumer<Event> sink) {
    if (tsNanos < nowNanos) {
      return;
    }
    if (quotesDue) {
      quotesDue = false;
      for (SimulatedOption option : options) {
        sink.accept(option.quote(nowNanos));
      }
    }
    while (nextNanos <= tsNanos) {
      nowNanos = nextNanos;
      emit(sink);
      schedule();
    }
    nowNanos = tsNanos;
  }

  /** Follows another model of the same options and spread levels from now on. */
  public void switchTo(Model next) {
    Book book = next.book();
    if (!book.canonicalSymbols().equals(model.book().canonicalSymbols())
        || book.spreadLevels() != model.book().spreadLevels()) {
      throw new IllegalArgumentException("a simulated market keeps its options and spread levels");
    }
    model = next;
    jumpsByState =
        next.spreads() instanceof SpreadJumps chain
            ? chain.jumps().stream().collect(Collectors.groupingBy(SpreadJumps.Jump::from))
            : Map.of();
    for (int i = 0; i < options.length; i++) {
      options[i].follow(book, i);
      optionRates[i] = rateOf(i);
    }
    quotesDue = true;
    schedule();
  }

  private void schedule() {
    jumpsOut = List.of();
    if (model.spreads() instanceof SpreadJumps chain) {
      int[] spreads = new int[options.length];
      Arrays.setAll(spreads, i -> options[i].spreadTicks());
      jumpsOut = jumpsByState.getOrDefault(chain.states().stateOf(spreads), List.of());
    }
    totalRate = 0;
    for (SpreadJumps.Jump jump : jumpsOut) {
      totalRate += jump.perSecond();
    }
    for (double rate : optionRates) {
      totalRate += rate;
    }
    double waitNanos = -StrictMath.log1p(-random.nextDouble()) / totalRate * 1e9;
    nextNanos = nowNanos + Math.max(1, Math.round(waitNanos));
  }

  private void emit(Consumer<Event> sink) {
    double pick = random.nextDouble(totalRate);
    for (SpreadJumps.Jump jump : jumpsOut) {
      pick -= jump.perSecond();
      if (pick < 0) {
        SpreadStates states = ((SpreadJumps) model.spreads()).states();
        for (int i = 0; i < options.length; i++) {
          setSpread(i, states.spreadTicks(jump.to(), i), sink);
        }
        return;
      }
    }
    int option = 0;
    while (option < options.length - 1 && pick >= optionRates[option]) {
      pick -= optionRates[option++];
    }
    emitFor(option, pick, sink);
  }

  /** Picks among the option's own events, whose rates {@link #rateOf} adds up. */
  private void emitFor(int option, double pick, Consumer<Event> sink) {
    double left = pick;
    for (Side side : Side.values()) {
      FillRate rate = fillRate(option, side);
      if (left < rate.improvePerSecond()) {
        boolean clearsQueue = left < rate.touchPerSecond();
        sink.accept(options[option].trade(nowNanos, side, clearsQueue));
        moveAfterTrade(new Cell(option, side, options[option].spreadTicks()), clearsQueue, sink);
        return;
      }
      left -= rate.improvePerSecond();
    }
    if (left >= WANDERS_PER_SECOND && model.spreads() instanceof SpreadShares shares) {
      int ticks = 1;
      double draw = random.nextDouble();
      while (ticks < model.book().spreadLevels() && draw >= shares.share(option, ticks)) {
        draw -= shares.share(option, ticks++);
      }
      setSpread(option, ticks, sink);
    } else {
      sink.accept(options[option].wander(nowNanos));
    }
  }

  private void setSpread(int option, int spreadTicks, Consumer<Event> sink) {
    if (spreadTicks != options[option].spreadTicks()) {
      sink.accept(options[option].jump(nowNanos, spreadTicks));
      optionRates[option] = rateOf(option);
    }
  }

  private double rateOf(int option) {
    return fillRate(option, Side.BID).improvePerSecond()
        + fillRate(option, Side.ASK).improvePerSecond()
        + WANDERS_PER_SECOND
        + (model.averaged() ? REDRAWS_PER_SECOND : 0);
  }

  /**
   * Moves the quote against the side that was hit, by whole steps whose mean gives the model's
   * losses.
   */
  private void moveAfterTrade(Cell cell, boolean clearedQueue, Consumer<Event> sink) {
    FillRate rate = fillRate(cell.option(), cell.side());
    double touchLoss = model.lossPerFill(cell, Regime.TOUCH);
    // An improving quote is filled by both kinds of trade.
    double loss =
        clearedQueue
            ? touchLoss
            : (rate.improvePerSecond() * model.lossPerFill(cell, Regime.IMPROVE)
                    - rate.touchPerSecond() * touchLoss)
                / (rate.improvePerSecond() - rate.touchPerSecond());
    long steps =
        loss == 0 ? 0 : (long) Math.floor(loss / model.tick(cell.option()) + random.nextDouble());
    if (steps != 0) {
      sink.accept(options[cell.option()].move(nowNanos, -cell.side().lotsPerFill() * steps));
    }
  }

  /** The rates of the trades, some of which pass by a quote that has just been filled. */
  private FillRate fillRate(int option, Side side) {
    FillRate fills = model.fillRate(new Cell(option, side, options[option].spreadTicks()));
    Double away = model.book().requoteSeconds();
    return away == null
        ? fills
        : new FillRate(
            tradesPerSecond(fills.touchPerSecond(), away),
            tradesPerSecond(fills.improvePerSecond(), away));
  }

  private static double tradesPerSecond(double fillsPerSecond, double awaySeconds) {
    return fillsPerSecond / Math.max(LEAST_SHARE_RESTING, 1 - fillsPerSecond * awaySeconds);
  }
}
