package rebateadvisor.app.models.drift;

import java.io.IOException;
import rebateadvisor.solver.calibration.Counts;
import rebateadvisor.solver.internal.state.StateCodec;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;

/**
 * What the makers' own fills are held to. A served direct rate is taken as true. A proxy rate says
 * nothing of them, so there they are held to their own past under this model.
 */
final class BaselineFillRates {

  /** Enough to know a rate to a few percent. To learn on would hide a slow drift. */
  private static final double MOST_FILLS = 1000;

  private final Model served;
  private final double[] fills;
  private final double[] seconds;

  BaselineFillRates(Model served) {
    this.served = served;
    fills = new double[served.book().cellCount() * Regime.QUOTED.size()];
    seconds = new double[fills.length];
  }

  /** The rate to measure recent counts against, or NaN if it rests on less time than they do. */
  double perSecond(Cell cell, Regime regime, Counts recent) {
    return isServed(cell, regime)
            || seconds[slot(cell, regime)] >= recent.makers().seconds(cell, regime)
        ? perSecond(cell, regime)
        : Double.NaN;
  }

  /** To wait for a number of fills would pick the lucky cells, and a sum of them would alarm. */
  private double perSecond(Cell cell, Regime regime) {
    if (isServed(cell, regime)) {
      return served.fillRate(cell).perSecond(regime);
    }
    int slot = slot(cell, regime);
    return seconds[slot] > 0 ? fills[slot] / seconds[slot] : Double.NaN;
  }

  /** The counts, scaled down until they vary no more than Poisson counts of a known rate. */
  FillRateCusums.Sample sample(Counts latest, Cell cell, Regime regime, double dispersion) {
    double rate = perSecond(cell, regime);
    if (Double.isNaN(rate)) {
      return new FillRateCusums.Sample(0, 0, 0);
    }
    double exposure = latest.makers().seconds(cell, regime);
    double scale =
        dispersion * (isServed(cell, regime) ? 1 : 1 + exposure / seconds[slot(cell, regime)]);
    return new FillRateCusums.Sample(
        latest.makers().fills(cell, regime) / scale, rate * exposure / scale, exposure / scale);
  }

  void learn(Counts latest) {
    for (Cell cell : served.book().cells()) {
      for (Regime regime : Regime.QUOTED) {
        int slot = slot(cell, regime);
        if (fills[slot] < MOST_FILLS && !isServed(cell, regime)) {
          fills[slot] += latest.makers().fills(cell, regime);
          seconds[slot] += latest.makers().seconds(cell, regime);
        }
      }
    }
  }

  /** A touch rate that Eq. 3 has lowered is no longer what was measured. */
  private boolean isServed(Cell cell, Regime regime) {
    FillRate rate = served.fillRate(cell);
    return served.basis(cell, regime).direct()
        && (regime == Regime.IMPROVE
            || rate.touchPerSecond() < rate.improvePerSecond()
            || !served.basis(cell, Regime.IMPROVE).direct());
  }

  private int slot(Cell cell, Regime regime) {
    return served.book().cellIndex(cell) * Regime.QUOTED.size() + Regime.QUOTED.indexOf(regime);
  }

  void transfer(StateCodec codec) throws IOException {
    codec.sparse(fills);
    codec.sparse(seconds);
  }
}
