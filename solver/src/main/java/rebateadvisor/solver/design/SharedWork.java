package rebateadvisor.solver.design;

import java.util.List;
import java.util.function.BiFunction;
import rebateadvisor.solver.internal.work.Parallel;
import rebateadvisor.solver.scheme.MakerProblem;

/** Where a design is worth sharing between threads, apart from within one sweep. */
final class SharedWork {
  /** With more, one sweep keeps the threads busy, and two at once would only take memory. */
  private static final int MAX_STATES_SIDE_BY_SIDE = 100;

  private SharedWork() {}

  static boolean sweepsTogether(MakerProblem problem, int threads) {
    return problem.states() <= MAX_STATES_SIDE_BY_SIDE && Parallel.usable(threads) >= 2;
  }

  /** Runs a sweep for each of two items, and tells it how many threads it may use. */
  static <A, B> List<B> sweeps(
      MakerProblem problem, List<A> items, int threads, BiFunction<A, Integer, B> sweep) {
    boolean together = sweepsTogether(problem, threads);
    return Parallel.map(
        items,
        together ? items.size() : 1,
        item -> sweep.apply(item, together ? threads / items.size() : threads));
  }
}
