package rebateadvisor.solver.scheme;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import rebateadvisor.solver.internal.work.Parallel;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Maker;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.RiskLimit;
import rebateadvisor.solver.model.Rules;

/**
 * A model laid out for solving. Immutable. Interrupting the thread that runs a sweep ends it with a
 * {@link java.util.concurrent.CancellationException}.
 */
public final class MakerProblem {
  /** With fewer entries each, threads spend longer waiting for each other than working. */
  private static final int MIN_ENTRIES_PER_THREAD = 2_000;

  final int options;
  final Lanes lanes;
  final RowLayout layout;
  final SpreadChain chain;
  final TakeCosts takeCosts;
  final Strides strides;
  private final Model model;
  private final List<QuoteIncome> incomes;
  private final Map<Integer, int[]> openNodesByShift = new ConcurrentHashMap<>();

  MakerProblem(Model model, Lanes lanes) {
    this.model = model;
    this.lanes = lanes;
    options = model.book().options().size();
    layout = new RowLayout(RiskGrid.of(model.book()), options);
    chain = new SpreadChain(model);
    TakeCosts everyBasket = TakeCosts.of(model, layout.grid, chain);
    MemoryCheck.requireFit(model.book(), layout, chain, everyBasket);
    takeCosts =
        chain.states() == 1 ? CheapestBaskets.prune(everyBasket, layout.grid.slots()) : everyBasket;
    strides = new Strides(layout.grid, chain, options);
    incomes = model.book().cells().stream().map(cell -> QuoteIncome.of(model, cell)).toList();
  }

  /** Refuses a model that would not fit in memory, before allocating for it. */
  public static MakerProblem of(Model model) {
    return new MakerProblem(model, Lanes.fastest());
  }

  public Model model() {
    return model;
  }

  public RiskGrid grid() {
    return layout.grid;
  }

  /** The joint spread states, or 1 for the averaged method. */
  public int states() {
    return chain.states();
  }

  public QuoteIncome income(Cell cell) {
    return incomes.get(model.book().cellIndex(cell));
  }

  /** The nodes at which the cell's side is open, in order. */
  public int[] openNodes(Cell cell) {
    return openNodesByShift
        .computeIfAbsent(
            strides.shift(cell),
            unused ->
                IntStream.range(0, grid().nodes())
                    .filter(node -> grid().after(node, cell.option(), cell.side()) >= 0)
                    .toArray())
        .clone();
  }

  /** The value to a maker who keeps to the targets (Eq. 35). */
  public Solution follow(Targets targets, Schedule offered, TimeGrid time, int threads) {
    Schedule schedule = offered.meanIn(model);
    return sweep(
        schedule, new TargetQuoting(this, targets, schedule), time, threads, SweepWatcher.NONE);
  }

  /** The maker's full problem (Eq. 26) under any schedule. */
  public BestResponse respond(Schedule schedule, TimeGrid time, int threads) {
    return respond(schedule, time, threads, SweepWatcher.NONE);
  }

  /** The same, showing the watcher her response at every time on the way. */
  public BestResponse respond(Schedule offered, TimeGrid time, int threads, SweepWatcher watcher) {
    Schedule schedule = offered.meanIn(model);
    Quoting quoting =
        states() == 1 ? new ChainQuoting(this, schedule) : new BestQuoting(this, schedule);
    return new BestResponse(this, schedule, sweep(schedule, quoting, time, threads, watcher));
  }

  /** The memory that one of a {@link SweepWatcher}'s copies takes. */
  public long bytesPerCopy() {
    return (maker().takesInstantly() ? 2L : 1L) * Double.BYTES * states() * layout.length();
  }

  /**
   * The least count that keeps step × (the rates that the scheme takes explicitly) at or below 1.
   */
  public double leastSteps(TimeGrid.Scheme scheme) {
    double[][] fills = chain.mix(cell -> model.fillRate(cell).perSecond(cell.innermost()));
    double[] exits = chain.exitRates();
    double takes = maker().takesInstantly() ? 0 : maker().takeRatePerSecond();
    double fastest = 0;
    for (int state = 0; state < exits.length; state++) {
      double rate = scheme == TimeGrid.Scheme.ALGORITHM_1 ? exits[state] : takes;
      for (int option = 0; option < options; option++) {
        rate += fills[option][chain.level(state, option)];
      }
      fastest = Math.max(fastest, rate);
    }
    return Math.ceil(fastest * maker().horizonSeconds());
  }

  /**
   * (I − seconds × Q)⁻¹, the implicit step of the spread chain that the sweeps take, by state and
   * next state.
   */
  public static double[][] implicitSpreadStep(Model model, double seconds) {
    return new ImplicitStep(new SpreadChain(model), seconds, Lanes.fastest()).probabilities();
  }

  Maker maker() {
    return model.book().maker();
  }

  /** The row of −γ × Greek², summed over the Greeks that she limits. */
  double[] penalty(ToDoubleFunction<RiskLimit> gamma) {
    RiskLimit vegaLimit = maker().vega();
    double perDelta = gamma.applyAsDouble(maker().delta());
    double perVega = vegaLimit == null ? 0 : gamma.applyAsDouble(vegaLimit);
    double[] row = layout.newRow();
    for (int node = 0; node < grid().nodes(); node++) {
      double delta = grid().delta(node).doubleValue();
      double vega = grid().vega(node).doubleValue();
      row[layout.index(node)] -= perDelta * delta * delta + perVega * vega * vega;
    }
    return row;
  }

  private Solution sweep(
      Schedule schedule, Quoting quoting, TimeGrid time, int threads, SweepWatcher watcher) {
    Rules.atLeast("threads", threads, 1);
    double needed = leastSteps(time.scheme());
    if (time.steps() < needed) {
      throw new InvalidInputException(
          String.format(
              Locale.ROOT,
              "numerics.time_steps must be at least %.0f for the scheme to be monotone at this"
                  + " model's rates, but is %d; raise it, or leave it out and the solver chooses",
              needed,
              time.steps()));
    }
    long worthwhile = Math.min(states(), (long) states() * grid().slots() / MIN_ENTRIES_PER_THREAD);
    int count = (int) Math.max(1, Math.min(worthwhile, Parallel.usable(threads)));
    try (Workers workers = new Workers(count)) {
      return new Sweep(this, schedule, quoting, workers, count, watcher).run(time);
    }
  }
}
