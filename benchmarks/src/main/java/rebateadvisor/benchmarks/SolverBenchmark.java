package rebateadvisor.benchmarks;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateBounds;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.AdverseSelection;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.ExistingSchedule;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Numerics;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.SpreadJumps;
import rebateadvisor.solver.reference.PlainAlgorithm1;
import rebateadvisor.solver.scheme.Targets;

/** Times the production solver, warm, against the plain Algorithm 1 on the SPXW example. */
public final class SolverBenchmark {
  private static final int ROUNDS = 3;
  private static final int FAST_RUNS_PER_ROUND = 5;
  private static final double AGREEMENT = 1e-8;
  private static final double STIFF_PER_SECOND = 100_000;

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

  /** The one argument is the root of the project. */
  public static void main(String[] args) {
    Model model = ModelFile.read(Path.of(args[0], "examples/spxw.yaml"));
    Model four = ModelFile.read(Path.of(args[0], "benchmarks/models/four-options.yaml.gz"));
    Model chain = ModelFile.read(Path.of(args[0], "benchmarks/models/chain-200.yaml.gz"));
    Model stepsLeftOut =
        model.withBook(model.book().withNumerics(model.book().numerics().withTimeSteps(null)));
    Model stiff = stiffened(stepsLeftOut);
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
                () -> RebateDesigner.bounds(stepsLeftOut, 1)),
            new Timed(
                "the same, stiff", FAST_RUNS_PER_ROUND, () -> RebateDesigner.bounds(stiff, 1)),
            new Timed("four options, 2 threads", 1, () -> RebateDesigner.bounds(four, 2)),
            new Timed("chain of 200", 1, () -> RebateDesigner.bounds(chain, 2)));
    contenders.forEach(Timed::runRound);
    contenders.forEach(warm -> warm.seconds().clear());
    // Rounds interleave the contenders, so that a busy spell slows them all.
    for (int round = 0; round < ROUNDS; round++) {
      contenders.forEach(Timed::runRound);
    }
    System.out.printf(
        Locale.ROOT,
        "Steps (b) and (c), warm medians; Java %s, %d processors, heap at most %d MB%n",
        Runtime.version(),
        Runtime.getRuntime().availableProcessors(),
        Runtime.getRuntime().maxMemory() >> 20);
    double baselineSeconds = contenders.get(0).medianSeconds();
    contenders.forEach(timed -> print(timed.name(), timed.medianSeconds(), baselineSeconds));
    comparePayable(model, "2,000 steps");
    comparePayable(stepsLeftOut, "solver's steps");
    System.out.println("With verification and the policies, one run each");
    Book book = chain.book();
    RebateTerms perContract =
        RebateTerms.payable(book.rebate().targetRates()).withPer(ExistingSchedule.Per.CONTRACT);
    Model paidPerContract =
        chain.withBook(
            book.withNumerics(book.numerics().averaged(Numerics.USUAL_ALLOWANCE))
                .withRebate(perContract));
    for (Model large : List.of(four, chain, paidPerContract)) {
      Timed whole =
          new Timed(
              large.book().name() + (large.paysPerContract(0) ? ", per contract" : ""),
              1,
              () -> requireVerified(RebateDesigner.design(large, 2)));
      whole.runRound();
      print(whole.name(), whole.medianSeconds(), baselineSeconds);
    }
  }

  /** Whole designs, with verification, against the paper's kind of the same model. */
  private static void comparePayable(Model paper, String steps) {
    Book book = paper.book();
    Model payable =
        paper.withBook(book.withRebate(RebateTerms.payable(book.rebate().targetRates())));
    Model adverse =
        paper.withAdverseSelection(
            AdverseSelection.of(Collections.nCopies(2 * book.cellCount(), 1.5 * paper.tick(0))));
    List<Timed> kinds =
        Stream.of(paper, adverse, payable)
            .map(
                model ->
                    new Timed(
                        steps,
                        FAST_RUNS_PER_ROUND,
                        () -> requireVerified(RebateDesigner.design(model, 1))))
            .toList();
    kinds.forEach(Timed::runRound);
    kinds.forEach(warm -> warm.seconds().clear());
    for (int round = 0; round < ROUNDS; round++) {
      kinds.forEach(Timed::runRound);
    }
    double seconds = kinds.get(0).medianSeconds();
    System.out.printf(
        Locale.ROOT,
        "Whole design, %s: the paper's kind %.3f s, with adverse selection %.2f times that, payable"
            + " %.2f%n",
        steps,
        seconds,
        kinds.get(1).medianSeconds() / seconds,
        kinds.get(2).medianSeconds() / seconds);
  }

  private static void print(String name, double seconds, double baselineSeconds) {
    System.out.printf(
        Locale.ROOT,
        "%-26s %8.3f s %8.4f B %7.1fx%n",
        name,
        seconds,
        seconds / baselineSeconds,
        baselineSeconds / seconds);
  }

  /** The model with its first state left at the rate of one seen once, for 10 µs. */
  private static Model stiffened(Model model) {
    SpreadJumps chain = (SpreadJumps) model.spreads();
    double factor = STIFF_PER_SECOND / chain.exitRates()[0];
    List<SpreadJumps.Jump> jumps =
        chain.jumps().stream()
            .map(
                jump ->
                    jump.from() == 0
                        ? new SpreadJumps.Jump(0, jump.to(), factor * jump.perSecond())
                        : jump)
            .toList();
    return model.withSpreads(model.book(), new SpreadJumps(chain.states(), jumps));
  }

  private static void requireVerified(Design design) {
    design
        .failure()
        .ifPresent(
            why -> {
              throw new IllegalStateException(design.model().book().name() + " " + why);
            });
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
