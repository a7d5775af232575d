package rebateadvisor.benchmarks;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.precompute.marketdata.rows.EventRow;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/** Measures the default drift rules in event time, so that no figure depends on the machine. */
public final class DriftStudy {
  private static final int QUIET_DAYS = 200;
  private static final int RUNS = 20;

  private DriftStudy() {}

  /** A model file, then market data in time order to replay against it; with none, it simulates. */
  public static void main(String[] args) {
    try {
      DriftTrials trials = new DriftTrials(ModelFile.read(Path.of(args[0])));
      if (args.length > 1) {
        replay(trials.served(), Arrays.stream(args).skip(1).map(Path::of).toList());
      } else {
        simulate(trials);
      }
    } catch (InvalidInputException e) {
      System.err.println(e.getMessage());
      System.exit(2);
    }
  }

  private static void simulate(DriftTrials trials) {
    DriftTrials.QuietDays quiet = trials.quietDays(QUIET_DAYS);
    System.out.printf(
        Locale.ROOT,
        "no change: of %d simulated days, %d raised an alarm and %d promoted a model%n",
        QUIET_DAYS,
        quiet.alarmed(),
        quiet.promoted());
    for (double factor : new double[] {2, 4, 0.5}) {
      Model truth = trials.withFillsTimes(factor);
      List<DriftTrials.Followed> runs = trials.follow(truth, RUNS);
      printTimes("fill rates x " + factor, runs);
      Design right = RebateDesigner.design(truth, 1);
      double before = DriftTrials.mfrError(trials.served(), right);
      double[] left =
          runs.stream()
              .mapToDouble(run -> DriftTrials.mfrError(run.design(), right) / before)
              .sorted()
              .toArray();
      if (left.length > 0) {
        System.out.printf(
            Locale.ROOT,
            "  MFR nearer the true one in %d; error left: median %.0f%%, worst %.0f%%%n",
            Arrays.stream(left).filter(share -> share < 1).count(),
            100 * left[left.length / 2],
            100 * left[left.length - 1]);
      }
    }
    for (String change : List.of("-0.10", "+0.10")) {
      printTimes(
          "first delta " + change,
          trials.follow(trials.withFirstDeltaMovedBy(new BigDecimal(change)), RUNS));
    }
  }

  private static void printTimes(String change, List<DriftTrials.Followed> runs) {
    double[] minutes = runs.stream().mapToDouble(DriftTrials.Followed::minutes).sorted().toArray();
    System.out.printf(
        Locale.ROOT,
        "%s: %d of %d runs promoted that day, %d within 30 min%n",
        change,
        minutes.length,
        RUNS,
        Arrays.stream(minutes).filter(wait -> wait <= 30).count());
    if (minutes.length > 0) {
      System.out.printf(
          Locale.ROOT,
          "  median %.1f min, slowest %.1f min%n",
          minutes[minutes.length / 2],
          minutes[minutes.length - 1]);
    }
  }

  private static void replay(Design served, List<Path> data) {
    DriftRun run = new DriftRun(served);
    try (EventFiles files = EventFiles.open(data)) {
      for (EventRow row = files.next(); row != null; row = files.next()) {
        run.accept(row.requireEvent());
      }
    }
    for (DriftRun.Decision decision : run.decisions()) {
      System.out.printf(
          Locale.ROOT,
          "%s %s: %s%n",
          Instant.EPOCH.plusNanos(decision.check().tsNanos()),
          decision.verdict().outcome().label(),
          decision.verdict().reason());
      decision
          .check()
          .findings()
          .forEach(finding -> System.out.printf(Locale.ROOT, "    %s%n", finding));
    }
    System.out.printf(
        Locale.ROOT,
        "%d of %d candidates promoted%n",
        run.promotions().size(),
        run.decisions().size());
  }
}
