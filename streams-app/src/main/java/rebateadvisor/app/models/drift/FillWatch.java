package rebateadvisor.app.models.drift;

import java.io.IOException;
import java.util.List;
import rebateadvisor.app.config.DriftSettings;
import rebateadvisor.solver.calibration.Counts;
import rebateadvisor.solver.calibration.DirectReestimator;
import rebateadvisor.solver.calibration.FillUse;
import rebateadvisor.solver.calibration.SourcedRates;
import rebateadvisor.solver.internal.state.StateCodec;
import rebateadvisor.solver.model.Model;

/**
 * Watches the fill rates by the queue rule and by the makers' own fills. The two measure different
 * things, so each is held to a rate of its own kind and never to the other.
 */
final class FillWatch {
  private final Model served;
  private final int minDirectFills;
  private final FillRateCusums proxy;
  private final FillRateCusums direct;
  private final BaselineFillRates baseline;

  FillWatch(Model served, DriftSettings settings) {
    this.served = served;
    minDirectFills = settings.minDirectFills();
    proxy = new FillRateCusums(served.book(), settings);
    direct = new FillRateCusums(served.book(), settings);
    baseline = new BaselineFillRates(served);
  }

  void add(Counts latest, Counts remembered) {
    proxy.add(
        (cell, regime) -> {
          double seconds = latest.exposureSeconds(cell, regime);
          return new FillRateCusums.Sample(
              latest.fills(cell, regime),
              served.basis(cell, regime).proxyPerSecond() * seconds,
              seconds);
        });
    if (latest.makers().fills(FillUse.USED) > 0) {
      double dispersion = Math.max(latest.makers().dispersion(), remembered.makers().dispersion());
      direct.add((cell, regime) -> baseline.sample(latest, cell, regime, dispersion));
      if (!makersMoved()) {
        baseline.learn(latest);
      }
    }
  }

  boolean raised() {
    return proxy.alarm.raised() || makersMoved();
  }

  boolean makersMoved() {
    return direct.alarm.raised();
  }

  double score() {
    return Math.max(proxy.alarm.score(), direct.alarm.score());
  }

  List<String> directFindings() {
    return direct.alarm.findings().stream()
        .map(words -> words + ", by the makers' own fills")
        .toList();
  }

  List<String> proxyFindings() {
    return proxy.alarm.findings();
  }

  SourcedRates reestimated(Counts recent) {
    return new DirectReestimator(
            served, recent, (cell, regime) -> baseline.perSecond(cell, regime, recent))
        .rates(makersMoved(), minDirectFills);
  }

  void reset() {
    proxy.alarm.reset();
    direct.alarm.reset();
  }

  void transfer(StateCodec codec) throws IOException {
    proxy.alarm.transfer(codec);
    direct.alarm.transfer(codec);
    baseline.transfer(codec);
  }
}
