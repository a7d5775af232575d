package rebateadvisor.solver.simulation;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.LongStream;
import rebateadvisor.solver.internal.work.Interrupts;
import rebateadvisor.solver.internal.work.Parallel;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * Exact simulation of the controlled market (Eq. 5-10) over the maker's horizon. A path starts at
 * spreads drawn from their long-run shares. Path i of a seed meets the same market under every
 * policy, and results do not depend on the number of threads. Immutable.
 */
public final class MonteCarlo {
  private static final int MAX_BATCHES = 8192;
  private static final double HOUR_SECONDS = 3600;

  private final Model model;
  private final RiskGrid grid;
  private final AmbientMarket market;
  private final PriceMotion motion;
  private final int[] startLots;
  private final long firstSeed;

  /** A maker who starts with no position. */
  public MonteCarlo(Model model, PriceMotion motion, long seed) {
    this(model, motion, seed, new int[model.book().options().size()]);
  }

  public MonteCarlo(Model model, PriceMotion motion, long seed, int[] startLots) {
    this.model = model;
    this.motion = motion;
    this.startLots = startLots.clone();
    grid = RiskGrid.of(model.book());
    if (startLots.length != model.book().options().size() || start().overLimit()) {
      throw new InvalidInputException(
          "the starting lots must be one for each option and within the maker's limits, but are "
              + Arrays.toString(startLots));
    }
    market = new AmbientMarket(model, grid);
    // Hashed, so that neighbouring seeds share no paths.
    firstSeed = new SplittableRandom(seed).nextLong();
  }

  public int startNode() {
    return start().node();
  }

  /** One outcome for each path. */
  public List<Outcome> paths(MakerPolicy policy, Payout payout, int paths, int threads) {
    return run(policy, payout, paths, paths, threads);
  }

  /** The same paths in bounded memory: beyond a few thousand, neighbours are added up. */
  public List<Outcome> batches(MakerPolicy policy, Payout payout, int paths, int threads) {
    return run(policy, payout, paths, Math.min(paths, MAX_BATCHES), threads);
  }

  /**
   * Paths of an hour, in which she carries her position and keeps to her policy's first period, as
   * live advice does.
   */
  public List<Outcome> hours(MakerPolicy policy, Payout payout, int hours, int threads) {
    return batches(new SteadyPolicy(policy, HOUR_SECONDS), payout, hours, threads);
  }

  private RiskGrid.Placement start() {
    return grid.place(Arrays.stream(startLots).asDoubleStream().toArray());
  }

  private List<Outcome> run(
      MakerPolicy policy, Payout payout, long paths, int batches, int threads) {
    if (paths < 1 || threads < 1) {
      throw new InvalidInputException(
          "paths and threads must be 1 or more, but are " + paths + " and " + threads);
    }
    Outcome[] outcomes = new Outcome[batches];
    AtomicInteger taken = new AtomicInteger();
    Function<Integer, Boolean> work =
        worker -> {
          PathRunner runner =
              new PathRunner(model, grid, market, motion, startLots, policy, payout);
          for (int batch = taken.getAndIncrement();
              batch < batches && !Thread.currentThread().isInterrupted();
              batch = taken.getAndIncrement()) {
            outcomes[batch] =
                LongStream.range(paths * batch / batches, paths * (batch + 1) / batches)
                    .mapToObj(path -> runner.run(new SplittableRandom(firstSeed + path).split()))
                    .reduce(Outcome::plus)
                    .orElseThrow();
          }
          return true;
        };
    Parallel.map(Collections.nCopies(Parallel.usable(threads), 0), threads, work);
    Interrupts.check();
    return List.of(outcomes);
  }
}
