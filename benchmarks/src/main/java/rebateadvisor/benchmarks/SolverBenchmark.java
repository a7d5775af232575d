package rebateadvisor.benchmarks;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.design.RebateBounds;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.reference.PlainAlgorithm1;
import rebateadvisor.solver.scheme.Targets;

/**
 * Times steps (b) and (c) of one model, warm: the production kernel against the plain Algorithm 1.
 */
public final class SolverBenchmark {
  private static final int ROUNDS = 3;
  private static final int FAST_RUNS_PER_ROUND = 5;
  private static final double AGREEMENT = 1e-8;

  private SolverBenchmark() {}

  /** One contender and its timings. */
  private record Timed(String name, int runsPerRound, Runnable solve, List<Double> seconds) {
    Timed(String name, int runsPerRound, Runnable solve) {
      this(name, runsPerRound, solve, new ArrayList<>());
    }

    void runRound() {
      for (int run = 0; run < runsPerRound; run++) {
        long startNanos = System.nanoTime();
        solve.run();
        seconds.add((System.nanoTime() - startNanos) / 1e9);
      }
    }

    double medianSeconds() {
      return seconds.stream().sorted().toList().get(seconds.size() / 2);
    }
  }

  /** The one argument is a model file that gives {@code numerics.time_steps}. */
  public static void main(String[] args) {
    Model model = ModelFile.read(Path.of(args[0]));
    Model stepsLeftOut =
        model.withBook(model.book().withNumerics(model.book().numerics().withTimeSteps(null)));
    RebateBounds production = RebateDesigner.bounds(model, 1);
    Targets targets = tabulatedTargets(production);
    List<Timed> contenders =
        List.of(
            new Timed(
                "plain Algorithm 1",
                1,
                () -> requireAgreement(production, PlainAlgorithm1.follow(model, targets))),
            new Timed(
                "production, 1 thread", FAST_RUNS_PER_ROUND, () -> RebateDesigner.bounds(model, 1)),
            new Timed(
                "production, 2 threads",
                FAST_RUNS_PER_ROUND,
                () -> RebateDesigner.bounds(model, 2)),
            new Timed(
                "solver's steps, 1 thread",
                FAST_RUNS_PER_ROUND,
                () -> RebateDesigner.bounds(stepsLeftOut, 1)));
    contenders.forEach(Timed::runRound);
    contenders.forEach(warm -> warm.seconds().clear());
    // Rounds interleave the contenders, so that a busy spell slows them all.
    for (int round = 0; round < ROUNDS; round++) {
      contenders.forEach(Timed::runRound);
    }
    System.out.printf(
        Locale.ROOT,
        "Steps (b) and (c) of %s, warm medians; Java %s, %d processors%n",
        model.book().name(),
        Runtime.version(),
        Runtime.getRuntime().availableProcessors());
    double baselineSeconds = contenders.get(0).medianSeconds();
    for (Timed timed : contenders) {
      System.out.printf(
          Locale.ROOT,
          "%-26s %8.3f s %7.1fx%n",
          timed.name(),
          timed.medianSeconds(),
          baselineSeconds / timed.medianSeconds());
    }
  }

  /** Looked up from a table, so that the baseline does not pay for the rule at every step. */
  private static Targets tabulatedTargets(RebateBounds bounds) {
    Book book = bounds.problem().model().book();
    Regime[][] table =
        book.cells().stream()
            .map(
                cell ->
                    IntStream.range(0, bounds.problem().grid().nodes())
                        .mapToObj(node -> bounds.target(cell, node))
                        .toArray(Regime[]::new))
            .toArray(Regime[][]::new);
    return (cell, node) -> table[book.cellIndex(cell)][node];
  }

  private static void requireAgreement(RebateBounds production, PlainAlgorithm1 plain) {
    for (Cell cell : production.problem().model().book().cells()) {
      for (int node : production.problem().openNodes(cell)) {
        if (cell.spreadTicks() > 1
            && !(Math.abs(production.lub(cell, node) - plain.lub(cell, node)) <= AGREEMENT)) {
          throw new IllegalStateException(
              "the two solvers disagree on the LUB of " + cell + " at node " + node);
        }
      }
    }
  }
}
