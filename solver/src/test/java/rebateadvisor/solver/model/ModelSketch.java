package rebateadvisor.solver.model;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A small model for tests: plain fields to set, then {@link #build}. Rates are drawn from the seed.
 */
public final class ModelSketch {
  public static final double TICK = 0.05;

  public List<Option> options = List.of(option("A", "0.5", 3), option("B", "-0.3", 2));
  public int levels = 3;
  public double horizonSeconds = 2;
  public RiskLimit delta = new RiskLimit(new BigDecimal("2"), 0.05, 0.1);
  public @Nullable RiskLimit vega;
  public int maxTakeLots = 2;
  public double takeRate = 2;
  public double margin = RebateTerms.DEFAULT_MARGIN;
  public RebateTerms.TwoTick twoTick = RebateTerms.TwoTick.BOTH;
  public Numerics numerics = Numerics.DEFAULT.withTimeSteps(100);

  /** One fill rate for every cell, in place of random ones. */
  public @Nullable FillRate fills;

  /** The first state's jumps are this many times as fast as drawn. */
  public double stiffness = 1;

  /** Each fill loses up to this many ticks, drawn at random. */
  public double mostLossTicks;

  private final long seed;

  public ModelSketch(long seed) {
    this.seed = seed;
  }

  /**
   * Draws the terms too: puts, zero deltas, touch targets, one_side, instant orders, vega,
   * averaging and adverse selection.
   */
  public static ModelSketch random(long seed) {
    SplittableRandom random = new SplittableRandom(-seed);
    ModelSketch sketch = new ModelSketch(seed);
    int count = random.nextInt(1, 4);
    sketch.options =
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    new Option(
                        "O" + i,
                        BigDecimal.valueOf(random.nextInt(6) == 0 ? 0 : random.nextInt(-9, 10), 1),
                        BigDecimal.valueOf(random.nextInt(5)),
                        null,
                        random.nextInt(4) == 0 ? Regime.TOUCH : Regime.IMPROVE,
                        random.nextInt(4) == 0 ? Regime.TOUCH : Regime.IMPROVE))
            .toList();
    sketch.levels = count == 3 ? 2 : 3;
    sketch.delta =
        new RiskLimit(
            BigDecimal.valueOf(random.nextInt(50, 250), 2),
            random.nextDouble(0.3),
            random.nextDouble(0.3));
    sketch.vega =
        seed % 3 == 0 ? new RiskLimit(BigDecimal.valueOf(random.nextInt(2, 7)), 0.004, 0.01) : null;
    sketch.maxTakeLots = random.nextInt(8) == 0 ? 0 : random.nextInt(1, 3);
    sketch.takeRate = seed % 4 == 1 ? Maker.INSTANT : random.nextDouble(0.5, 3);
    sketch.twoTick = random.nextBoolean() ? RebateTerms.TwoTick.BOTH : RebateTerms.TwoTick.ONE_SIDE;
    sketch.numerics =
        new Numerics(
            60,
            new BigDecimal("0.01"),
            null,
            seed % 5 == 2 ? Numerics.Method.AVERAGED : Numerics.Method.JOINT);
    sketch.mostLossTicks = seed % 2 == 0 ? 2 : 0;
    return sketch;
  }

  public static Option option(String symbol, String delta, int vega) {
    return new Option(
        symbol,
        new BigDecimal(delta),
        BigDecimal.valueOf(vega),
        null,
        Regime.IMPROVE,
        Regime.IMPROVE);
  }

  /** The target rate is 0.01 for each tick over one. */
  public Book book() {
    List<Double> targetRates = IntStream.range(0, levels).mapToObj(level -> 0.01 * level).toList();
    return new Book(
        "TEST",
        TickLadder.uniform(BigDecimal.valueOf(TICK)),
        levels,
        options,
        new Maker(horizonSeconds, delta, vega, maxTakeLots, takeRate),
        new Fees(0.004, 0.0005),
        new RebateTerms(targetRates, margin, twoTick),
        numerics,
        1,
        BigDecimal.ONE);
  }

  public Model build() {
    SplittableRandom random = new SplittableRandom(seed);
    Book book = book();
    List<FillRate> rates =
        book.cells().stream().map(cell -> fills != null ? fills : drawFills(random)).toList();
    return new Model(
            book,
            rates,
            numerics.method() == Numerics.Method.JOINT
                ? drawJumps(book, random)
                : drawShares(random))
        .withAdverseSelection(
            AdverseSelection.of(
                random
                    .doubles(2L * book.cellCount())
                    .mapToObj(share -> share * mostLossTicks * TICK)
                    .toList()));
  }

  private static FillRate drawFills(SplittableRandom random) {
    double improve = random.nextInt(8) == 0 ? 0 : random.nextDouble(0.7);
    return new FillRate(improve * random.nextDouble(), improve);
  }

  private SpreadJumps drawJumps(Book book, SplittableRandom random) {
    SpreadStates states = SpreadStates.of(book);
    List<SpreadJumps.Jump> jumps = new ArrayList<>();
    for (int from = 0; from < states.count(); from++) {
      for (int to = 0; to < states.count(); to++) {
        if (from != to && (to == (from + 1) % states.count() || random.nextBoolean())) {
          jumps.add(
              new SpreadJumps.Jump(
                  from, to, random.nextDouble(0.1, 2) * (from == 0 ? stiffness : 1)));
        }
      }
    }
    return new SpreadJumps(states, jumps);
  }

  private SpreadShares drawShares(SplittableRandom random) {
    List<List<Double>> shares = new ArrayList<>();
    while (shares.size() < options.size()) {
      double[] weights = random.doubles(levels, 0.1, 1).toArray();
      double sum = Arrays.stream(weights).sum();
      shares.add(Arrays.stream(weights).mapToObj(weight -> weight / sum).toList());
    }
    return new SpreadShares(shares);
  }
}
