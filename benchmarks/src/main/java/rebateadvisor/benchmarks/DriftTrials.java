package rebateadvisor.benchmarks;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.Symbols;
import rebateadvisor.solver.simulation.MarketSimulator;

/** Seeded markets simulated from a served model, left alone or changed after an hour. */
final class DriftTrials {
  private static final long MINUTE_NANOS = Duration.ofMinutes(1).toNanos();
  private static final long DAY_NANOS = 390 * MINUTE_NANOS;
  private static final long CHANGE_NANOS = 60 * MINUTE_NANOS + MINUTE_NANOS / 2;

  /** Days with any finding, and days with any promotion. */
  record QuietDays(int alarmed, int promoted) {}

  /**
   * The first promotion after a change.
   *
   * @param minutes of event time since the change
   */
  record Followed(double minutes, Design design) {}

  private final Design served;

  DriftTrials(Model model) {
    served = RebateDesigner.design(model, 1);
  }

  Design served() {
    return served;
  }

  QuietDays quietDays(int days) {
    int alarmed = 0;
    int promoted = 0;
    for (int seed = 1; seed <= days; seed++) {
      DriftRun run = new DriftRun(served);
      new MarketSimulator(served.model(), seed, 0).runUntil(DAY_NANOS, run);
      alarmed += run.alarmed() ? 1 : 0;
      promoted += run.promotions().isEmpty() ? 0 : 1;
    }
    return new QuietDays(alarmed, promoted);
  }

  /** Leaves out the runs in which nothing was promoted by the end of the day. */
  List<Followed> follow(Model truth, int runs) {
    List<Followed> followed = new ArrayList<>();
    LongStream.rangeClosed(1, runs).forEach(seed -> follow(truth, seed, followed::add));
    return followed;
  }

  private void follow(Model truth, long seed, Consumer<Followed> result) {
    DriftRun run = new DriftRun(served);
    MarketSimulator market = new MarketSimulator(served.model(), seed, 0);
    market.runUntil(CHANGE_NANOS, run);
    int before = run.promotions().size();
    market.switchTo(truth);
    for (Option option : truth.book().options()) {
      run.accept(
          new Event.Greeks(
              CHANGE_NANOS,
              Symbols.canonical(option.symbol()),
              option.delta().doubleValue(),
              null));
    }
    for (long now = CHANGE_NANOS;
        now < DAY_NANOS && run.promotions().size() == before;
        now += MINUTE_NANOS) {
      market.runUntil(now, run);
    }
    if (run.promotions().size() > before) {
      DriftRun.Decision first = run.promotions().get(before);
      result.accept(
          new Followed(
              (double) (first.check().tsNanos() - CHANGE_NANOS) / MINUTE_NANOS, first.design()));
    }
  }

  Model withFillsTimes(double factor) {
    Model model = served.model();
    return model.withFillRates(
        model.fillRates().stream()
            .map(
                rate ->
                    new FillRate(factor * rate.touchPerSecond(), factor * rate.improvePerSecond()))
            .toList(),
        List.of());
  }

  Model withFirstDeltaMovedBy(BigDecimal change) {
    List<Option> options = new ArrayList<>(served.model().book().options());
    Option old = options.get(0);
    options.set(
        0,
        new Option(
            old.symbol(),
            old.delta().add(change),
            old.vega(),
            old.tick(),
            old.bidTarget(),
            old.askTarget()));
    return served.model().withBook(served.model().book().withOptions(options));
  }

  /** The summed absolute error of every row's MFR. Both designs must have one grid. */
  static double mfrError(Design design, Design truth) {
    double error = 0;
    for (Cell cell : truth.model().book().cells()) {
      for (int node = 0; node < truth.grid().nodes(); node++) {
        RebateRow row = design.row(cell, node);
        RebateRow right = truth.row(cell, node);
        error += row == null || right == null ? 0 : Math.abs(row.mfr() - right.mfr());
      }
    }
    return error;
  }
}
