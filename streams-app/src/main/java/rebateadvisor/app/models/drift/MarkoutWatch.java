package rebateadvisor.app.models.drift;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import rebateadvisor.app.config.DriftSettings;
import rebateadvisor.solver.calibration.Counts;
import rebateadvisor.solver.calibration.MarkoutCounts;
import rebateadvisor.solver.internal.state.StateCodec;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.Regime;

/**
 * Watches what fills lose to the price, so that a market which turns toxic is noticed although its
 * fill rates stand still. Each option and the whole book are tested, in each regime. The queue
 * rule's mark-outs are held to its own losses, and the makers' to the served ones where those are
 * theirs or they have fills enough to become so. A book without a requote time has no tests.
 */
final class MarkoutWatch {
  /** The tests look for a change by this share of the loss, or by {@link #LEAST_CHANGE_TICKS}. */
  private static final double CHANGE_SHARE = 0.5;

  private static final double LEAST_CHANGE_TICKS = 0.5;

  private final Model served;
  private final int minDirectFills;
  private final List<Family> families = new ArrayList<>();
  private final List<MarkoutCusum> tests = new ArrayList<>();
  private final double threshold;
  private boolean raised;

  /** The mark-outs of one source in one regime. The tests are by option, and then of the book. */
  private record Family(
      boolean makersOwn, Regime regime, List<MarkoutNoise> noises, List<MarkoutCusum> tests) {}

  MarkoutWatch(Model served, DriftSettings settings) {
    this.served = served;
    minDirectFills = settings.minDirectFills();
    for (boolean makersOwn :
        served.book().requoteSeconds() == null ? List.<Boolean>of() : List.of(false, true)) {
      for (Regime regime : List.of(Regime.IMPROVE, Regime.TOUCH)) {
        Family family = family(makersOwn, regime);
        families.add(family);
        tests.addAll(family.tests);
      }
    }
    threshold = RateAlarm.threshold(Math.max(1, 2 * tests.size()), settings);
  }

  void add(Counts latest, Counts remembered) {
    for (Family family : families) {
      MarkoutCusum.Marks all = MarkoutCusum.Marks.NONE;
      for (int option = 0; option < family.noises.size(); option++) {
        MarkoutCusum.Marks marks = marks(family, option, latest, remembered);
        family.tests.get(option).add(marks, threshold);
        all = all.plus(marks);
      }
      if (family.tests.size() > family.noises.size()) {
        family.tests.get(family.noises.size()).add(all, threshold);
      }
    }
    raised = RateAlarm.stands(raised, score());
  }

  boolean raised() {
    return raised;
  }

  double score() {
    return tests.stream().mapToDouble(MarkoutCusum::statistic).max().orElse(0) / threshold;
  }

  List<String> findings() {
    double least = Math.min(1, score());
    return tests.stream()
        .filter(test -> raised && test.statistic() / threshold >= least)
        .sorted(Comparator.comparingDouble(test -> -test.statistic()))
        .map(MarkoutCusum::finding)
        .toList();
  }

  void reset() {
    raised = false;
    tests.forEach(MarkoutCusum::reset);
  }

  private Family family(boolean makersOwn, Regime regime) {
    List<Option> options = served.book().options();
    String what =
        "adverse selection"
            + (regime == Regime.IMPROVE ? " when improving" : " at the touch")
            + (makersOwn ? ", by the makers' own fills" : "");
    Stream<String> names =
        Stream.concat(
            options.stream().map(option -> option.symbol() + " " + what),
            options.size() > 1 ? Stream.of(what + ", all options") : Stream.of());
    List<MarkoutNoise> noises = new ArrayList<>();
    for (int option = 0; option < options.size(); option++) {
      noises.add(
          new MarkoutNoise(served.adverseSelection().deviation(option) / served.tick(option)));
    }
    return new Family(makersOwn, regime, noises, names.map(MarkoutCusum::new).toList());
  }

  private MarkoutCusum.Marks marks(Family family, int option, Counts latest, Counts remembered) {
    MarkoutCounts counts = family.makersOwn ? latest.makers().markouts() : latest.markouts();
    Regime regime = family.regime;
    double fills = 0;
    double seen = 0;
    double expected = 0;
    for (Cell cell : served.book().cells(option)) {
      double proxyLoss = served.proxyLoss(cell, regime);
      double loss = family.makersOwn ? served.lossPerFill(cell, regime) : proxyLoss;
      if (!family.makersOwn
          || loss != proxyLoss
          || remembered.makers().markouts().fillsOfBothSides(cell, regime) >= minDirectFills) {
        fills += counts.fills(cell, regime);
        seen += counts.sum(cell, regime) / served.tick(option);
        expected += counts.fills(cell, regime) * loss / served.tick(option);
      }
    }
    if (fills == 0) {
      return MarkoutCusum.Marks.NONE;
    }
    // The fills' own scatter is a floor that is known long before the checks' is.
    double ofOneFill =
        remembered.markouts().variance(option) / (served.tick(option) * served.tick(option));
    double variance =
        Math.max(
            family.noises.get(option).update(fills, seen - expected),
            ofOneFill * (family.makersOwn ? remembered.makers().dispersion() : 1));
    double rise = Math.max(LEAST_CHANGE_TICKS, CHANGE_SHARE * expected / fills);
    // No loss is below 0, so none can fall by more than it is.
    double fall = Math.min(rise, expected / fills);
    double riseEvidence = rise * (seen - expected - fills * rise / 2) / variance;
    double fallEvidence = fall * (expected - seen - fills * fall / 2) / variance;
    return new MarkoutCusum.Marks(fills, seen, expected, riseEvidence, fallEvidence);
  }

  /** A book with no tests stores nothing. */
  void transfer(StateCodec codec) throws IOException {
    raised = !families.isEmpty() && codec.value(raised);
    for (Family family : families) {
      for (MarkoutNoise noise : family.noises) {
        noise.transfer(codec);
      }
    }
    for (MarkoutCusum test : tests) {
      test.transfer(codec);
    }
  }
}
