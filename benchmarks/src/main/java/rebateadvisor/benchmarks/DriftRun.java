package rebateadvisor.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import rebateadvisor.app.config.DriftSettings;
import rebateadvisor.app.models.drift.DriftCheck;
import rebateadvisor.app.models.drift.DriftWatch;
import rebateadvisor.app.models.drift.Promotion;
import rebateadvisor.app.models.drift.Verdict;
import rebateadvisor.solver.calibration.MarketCounter;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Model;

/** One book under the default drift rules, with no broker. A solve takes no event time. */
final class DriftRun implements Consumer<Event> {
  /** A solved candidate and what became of it. */
  record Decision(DriftCheck check, Design design, Verdict verdict) {}

  private final DriftSettings settings = DriftSettings.defaults();
  private final DriftWatch watch;
  private final List<Decision> decisions = new ArrayList<>();
  private Design served;
  private boolean alarmed;

  DriftRun(Design first) {
    served = first;
    watch = new DriftWatch(first.model(), settings, MarketCounter.DEFAULT_MAX_GAP);
  }

  @Override
  public void accept(Event event) {
    if (event.tsNanos() >= watch.nextCheckNanos()) {
      decide(watch.check());
    }
    watch.accept(event);
  }

  boolean alarmed() {
    return alarmed;
  }

  List<Decision> decisions() {
    return decisions;
  }

  List<Decision> promotions() {
    return decisions.stream()
        .filter(decision -> decision.verdict.outcome() == Verdict.Ruling.PROMOTE)
        .toList();
  }

  private void decide(DriftCheck check) {
    alarmed |= !check.findings().isEmpty();
    Model candidate = check.candidate();
    if (candidate == null) {
      return;
    }
    Design design = RebateDesigner.design(candidate, 1);
    Verdict verdict = Promotion.judge(served.model(), served.schedule(), design, settings);
    decisions.add(new Decision(check, design, verdict));
    if (verdict.outcome() == Verdict.Ruling.PROMOTE) {
      served = design;
      watch.served(candidate, check.tsNanos());
    } else {
      watch.refused(check.tsNanos());
    }
  }
}
