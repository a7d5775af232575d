package rebateadvisor.solver.simulation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.StationaryShares;
import rebateadvisor.solver.scheme.BestResponse;
import rebateadvisor.solver.scheme.MakerProblem;
import rebateadvisor.solver.scheme.Schedule;
import rebateadvisor.solver.scheme.Solution;
import rebateadvisor.solver.scheme.TimeGrid;

/**
 * The maker's best response to a schedule through the whole horizon. It keeps φ at a bounded number
 * of time nodes, closer together near the horizon, and follows the nearest.
 */
public final class OptimalPolicy implements MakerPolicy {
  private static final int MAX_PERIODS = 64;

  /** Fixed, not a share of the heap, so that a seed gives one result on every machine. */
  private static final long BUDGET_BYTES = 256L << 20;

  private record Kept(double secondsLeft, BestResponse response) {}

  private final Model model;
  private final int states;

  /** From time 0 to the horizon. */
  private final List<Kept> kept;

  /** By period and state, found on first use: lots by node, then option. */
  private final AtomicReferenceArray<short[]> hedges;

  private OptimalPolicy(MakerProblem problem, List<Kept> kept) {

    model = problem.model();
    states = problem.states();
    this.kept = kept;
    hedges = new AtomicReferenceArray<>(kept.size() * states);
  }

  public static OptimalPolicy of(
      MakerProblem problem, Schedule schedule, TimeGrid time, int threads) {
    Book book = problem.model().book();
    double horizon = book.maker().horizonSeconds();
    long hedgeBytes =
        (long) Short.BYTES * problem.states() * problem.grid().nodes() * book.options().size();
    long periods =
        Math.max(2, Math.min(MAX_PERIODS, BUDGET_BYTES / (problem.bytesPerCopy() + hedgeBytes)));
    List<Kept> kept = new ArrayList<>();
    BestResponse atStart =
        problem.respond(
            schedule,
            time,
            threads,
            (secondsLeft, copy) -> {
              double due = (double) kept.size() / (periods - 1);
              if (secondsLeft >= horizon * due * due
                  && secondsLeft < horizon * (1 - 0.01 / time.steps())) {
                kept.add(new Kept(secondsLeft, copy.get()));
              }
            });
    kept.add(new Kept(horizon, atStart));
    Collections.reverse(kept);
    return new OptimalPolicy(problem, kept);
  }

  /** The policy of time 0 throughout, as live advice gives it to a maker whose horizon rolls. */
  public static OptimalPolicy rolling(
      MakerProblem problem, Schedule schedule, TimeGrid time, int threads) {
    Kept atStart =
        new Kept(
            problem.model().book().maker().horizonSeconds(),
            problem.respond(schedule, time, threads));
    return new OptimalPolicy(problem, List.of(atStart, atStart));
  }

  /** The solver's φ at time 0 and a node, averaged over the spreads' long-run shares. */
  public double meanValue(int node) {
    Solution solution = kept.get(0).response.solution();
    if (model.averaged()) {
      return solution.value(0, node);
    }
    StationaryShares shares = StationaryShares.of(model);
    return IntStream.range(0, states)
        .mapToDouble(state -> shares.ofState(state) * solution.value(state, node))
        .sum();
  }

  @Override
  public int periods() {
    return kept.size();
  }

  @Override
  public double endSeconds(int period) {
    double horizon = model.book().maker().horizonSeconds();
    return period >= kept.size() - 2
        ? horizon
        : horizon - (kept.get(period).secondsLeft + kept.get(period + 1).secondsLeft) / 2;
  }

  @Override
  public Regime regime(int period, int state, Cell cell, int node) {
    return kept.get(period).response.regime(state, cell, node);
  }

  @Override
  public int[] hedgeLots(int period, int state, int node) {
    int[] lots = new int[model.book().options().size()];
    short[] table = hedges.get(period * states + state);
    if (table == null) {
      table = flatten(kept.get(period).response.solution().hedgeLots(state));
      hedges.set(period * states + state, table);
    }
    for (int option = 0; option < lots.length; option++) {
      lots[option] = table[node * lots.length + option];
    }
    return lots;
  }

  private static short[] flatten(int[][] rows) {
    int width = rows[0].length;
    short[] flat = new short[rows.length * width];
    for (int i = 0; i < flat.length; i++) {
      flat[i] = (short) rows[i / width][i % width];
    }
    return flat;
  }
}
