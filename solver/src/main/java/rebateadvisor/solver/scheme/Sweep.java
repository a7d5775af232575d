package rebateadvisor.solver.scheme;

import java.util.Arrays;
import rebateadvisor.solver.internal.work.StepCount;
import rebateadvisor.solver.model.RiskLimit;

/**
 * One backward induction from the horizon to time 0. Workers split the spread states, and each row
 * is computed the same way whoever does it, so results do not depend on their number.
 */
final class Sweep {
  /** γ and δ of the ARS(2,2,2) scheme of Ascher, Ruuth and Spiteri. */
  private static final double GAMMA = 1 - Math.sqrt(0.5);

  private static final double DELTA = 1 - 1 / (2 * GAMMA);

  private final MakerProblem problem;
  private final RowLayout layout;
  private final Quoting quoting;
  private final Workers workers;
  private final WorkerShare[] shares;
  private final boolean instant;
  private final double takeRate;
  private final SweepWatcher watcher;
  private final Schedule schedule;
  private double secondsLeft;
  private double[][] phi;
  private double[][] next;

  /** With instant orders, the latest values before any order; otherwise room for an IMEX stage. */
  private final double[][] stage;

  /** One worker's states and scratch space. */
  private record WorkerShare(
      int firstState, int endState, TakeOperator take, FillValues fillValues) {}

  private interface RowTask {
    void run(WorkerShare share, int state);
  }

  Sweep(
      MakerProblem problem,
      Schedule schedule,
      Quoting quoting,
      Workers workers,
      int threads,
      SweepWatcher watcher) {
    this.watcher = watcher;
    this.schedule = schedule;
    this.problem = problem;
    this.quoting = quoting;
    this.workers = workers;
    layout = problem.layout;
    instant = problem.maker().takesInstantly();
    takeRate = problem.maker().takeRatePerSecond();
    int states = problem.states();
    shares = new WorkerShare[threads];
    for (int worker = 0; worker < threads; worker++) {
      shares[worker] =
          new WorkerShare(
              states * worker / threads,
              states * (worker + 1) / threads,
              new TakeOperator(problem),
              new FillValues(problem));
    }
    phi = layout.newRows(states);
    next = layout.newRows(states);
    stage = layout.newRows(states);
  }

  Solution run(TimeGrid time) {
    double[] terminal = problem.penalty(RiskLimit::terminalPenalty);
    eachRow(
        (share, state) -> {
          layout.copy(terminal, phi[state]);
          settle(share, phi[state], state);
        });
    stepped(0);
    double seconds = problem.maker().horizonSeconds() / time.steps();
    if (time.scheme() == TimeGrid.Scheme.ALGORITHM_1) {
      algorithm1(seconds, time.steps());
    } else {
      // The extremes often lie just before the horizon, where φ changes fastest.
      imex(seconds / 16, 4);
      imex(seconds / 4, 3);
      imex(seconds, time.steps() - 1);
    }
    for (int worker = 1; worker < shares.length; worker++) {
      shares[0].fillValues.include(shares[worker].fillValues);
    }
    return new Solution(problem, phi, instant ? stage : phi, shares[0].fillValues);
  }

  private void algorithm1(double seconds, int steps) {
    StepCount.plan(steps);
    StateMatrix jumps = new SparseStep(problem.chain, seconds, problem.lanes);
    double pull = takeRate * seconds / (1 + takeRate * seconds);
    for (int step = 0; step < steps; step++) {
      multiplyThen(
          next,
          jumps,
          phi,
          (share, state) -> quoting.addTo(next[state], seconds, phi[state], state),
          (share, state) -> {
            if (!instant) {
              // The implicit step (r + ρhm) / (1 + ρh) where m > r, as a move from r toward m.
              share.take.addExcess(next[state], pull, phi[state], next[state], state);
            }
          },
          (share, state) -> settle(share, next[state], state));
      double[][] spent = phi;
      phi = next;
      next = spent;
      StepCount.step();
      stepped(seconds);
    }
  }

  private void imex(double seconds, int steps) {
    StepCount.plan(steps);
    StateMatrix jumps =
        new ImplicitStep(problem.chain, instant ? seconds : GAMMA * seconds, problem.lanes);
    double[][] second = instant ? next : layout.newRows(problem.states());
    for (int step = 0; step < steps; step++) {
      eachRow(
          (share, state) -> {
            layout.copy(phi[state], next[state]);
            addExplicit(share, next[state], instant ? seconds : GAMMA * seconds, phi[state], state);
          });
      // Instant orders make any scheme first order, so they get the monotone one of a single stage.
      if (!instant) {
        multiplyThen(
            stage,
            jumps,
            next,
            (share, state) -> secondStage(share, second[state], seconds, state));
      }
      multiplyThen(phi, jumps, second, (share, state) -> settle(share, phi[state], state));
      StepCount.step();
      stepped(seconds);
    }
  }

  private void stepped(double seconds) {
    secondsLeft += seconds;
    watcher.see(secondsLeft, () -> new BestResponse(problem, schedule, copySolution()));
  }

  /** Its fill values are still being gathered, so only φ and the hedges may be read. */
  private Solution copySolution() {
    double[][] values = copy(phi);
    return new Solution(problem, values, instant ? copy(stage) : values, shares[0].fillValues);
  }

  private static double[][] copy(double[][] rows) {
    return Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
  }

  /**
   * The first stage's rates of change are recovered from its input and output, not computed again.
   */
  private void secondStage(WorkerShare share, double[] out, double seconds, int state) {
    // Quotes are chosen at the stage too. Bounds that cover it let verification retrace the design.
    share.fillValues.track(stage[state], state);
    double[] before = phi[state];
    double[] input = next[state];
    double[] output = stage[state];
    for (int i = layout.from; i < layout.to; i++) {
      out[i] =
          before[i]
              + DELTA / GAMMA * (input[i] - before[i])
              + (1 - GAMMA) / GAMMA * (output[i] - input[i]);
    }
    addExplicit(share, out, (1 - DELTA) * seconds, output, state);
  }

  private void addExplicit(
      WorkerShare share, double[] out, double seconds, double[] at, int state) {
    quoting.addTo(out, seconds, at, state);
    if (!instant) {
      share.take.addExcess(out, takeRate * seconds, at, at, state);
    }
  }

  /** Makes a row the value at its time node. */
  private void settle(WorkerShare share, double[] row, int state) {
    if (instant) {
      layout.copy(row, stage[state]);
      share.take.exhaust(row, state);
    }
    share.fillValues.track(row, state);
  }

  private void multiplyThen(double[][] out, StateMatrix matrix, double[][] rows, RowTask... tasks) {
    workers.run(
        worker -> {
          WorkerShare share = shares[worker];
          matrix.multiply(out, rows, share.firstState, share.endState, layout);
          runRows(share, tasks);
        });
  }

  private void eachRow(RowTask task) {
    workers.run(worker -> runRows(shares[worker], task));
  }

  /**
   * Separate tasks are compiled apart. Inlined into one, a step takes half as long again on JDK 17.
   */
  private static void runRows(WorkerShare share, RowTask... tasks) {
    for (int state = share.firstState; state < share.endState; state++) {
      for (RowTask task : tasks) {
        task.run(share, state);
      }
    }
  }
}
