package rebateadvisor.app.models.drift;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.DriftSettings;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.calibration.MarketCounter;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.simulation.MarketSimulator;

/** A made-up book, and a watch on a market simulated from it. */
final class Markets {
  static final long MINUTE_NANOS = 60_000_000_000L;
  static final String JOINT =
      """
      book: B
      tick: [{below: 3, tick: 0.05}, {tick: 0.1}]
      spread_levels: 2
      options:
        - symbol: A
          delta: 0.5
          vega: 10
          tick: 0.05
          fill_rates:
            bid: {touch: [0.1, 0.05], improve: [0.3, 0.2]}
            ask: {touch: [0.1, 0], improve: [0.3, 0.2]}
      maker:
        horizon_seconds: 4
        delta: {limit: 3, running_penalty: 0.01, terminal_penalty: 0.01}
        vega: {limit: 100, running_penalty: 0, terminal_penalty: 0}
        max_take: 2
        take_rate: 1
      fees: {per_contract: 0.001, per_order: 0}
      rebate: {target_rate: [0, 0.01]}
      spread_jumps: {"1": {"2": 1}, "2": {"1": 1}}
      """;
  static final String AVERAGED =
      JOINT
          .replaceAll("spread_jumps.*", "numerics: {method: averaged}")
          .replace("    vega: 10\n", "    vega: 10\n    spread_shares: [0.5, 0.5]\n");

  final MarketSimulator market;
  final List<DriftCheck> checks = new ArrayList<>();
  DriftWatch watch;
  long nowNanos;
  private @Nullable QueueMakers makers;

  Markets(String served, String truth, String settings) {
    watch =
        new DriftWatch(model(served), DriftSettings.parse(settings), MarketCounter.DEFAULT_MAX_GAP);
    market = new MarketSimulator(model(truth), 1, 0);
  }

  /** With makers who get this share of the queue rule's fills. */
  Markets(Model served, Model truth, long seed, double share) {
    watch = new DriftWatch(served, DriftSettings.defaults(), MarketCounter.DEFAULT_MAX_GAP);
    market = new MarketSimulator(truth, seed, 0);
    makers = new QueueMakers(truth.book(), -seed, share);
  }

  QueueMakers makers() {
    return Objects.requireNonNull(makers);
  }

  static Model model(String yaml) {
    return ModelFile.parse(yaml, "the test's model");
  }

  static String busier(String yaml) {
    return yaml.replace("[0.3, 0.2]", "[0.9, 0.6]");
  }

  void accept(Event event) {
    while (event.tsNanos() >= watch.nextCheckNanos()) {
      checks.add(watch.check());
    }
    if (makers == null) {
      watch.accept(event);
    } else {
      makers.follow(event, watch::accept);
    }
  }

  /** Gives the last check. */
  DriftCheck run(int minutes) {
    nowNanos += minutes * MINUTE_NANOS;
    market.runUntil(nowNanos + MINUTE_NANOS / 2, this::accept);
    return checks.get(checks.size() - 1);
  }

  DriftCheck runToCandidate() {
    for (int minute = 0; minute < 390; minute++) {
      DriftCheck check = run(1);
      if (check.candidate() != null) {
        return check;
      }
    }
    throw new AssertionError("no candidate in a trading day");
  }

  void print(@Nullable Double delta, @Nullable Double vega) {
    accept(new Event.Greeks(nowNanos + MINUTE_NANOS / 2, "A", delta, vega));
  }
}
