package rebateadvisor.app.ledger.surveillance;

import java.util.HashMap;
import java.util.Map;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.solver.model.Cell;

/** Says whether a position pays more than being flat, over the spreads in the long run. */
public final class PositionWorth {
  private static final double RATE_TOLERANCE = 1e-9;

  private final PaySchedule schedule;
  private final PaySchedule.Profile profile;
  private final Map<Integer, Boolean> byNode = new HashMap<>();
  private final double flatRate;

  public PositionWorth(PaySchedule.Profile profile, PaySchedule schedule) {
    this.schedule = schedule;
    this.profile = profile;
    flatRate = meanRate(profile.grid().place(new double[schedule.symbols().size()]).node());
  }

  public boolean paysMoreThanFlat(int node) {
    return byNode.computeIfAbsent(node, unused -> meanRate(node) > flatRate * (1 + RATE_TOLERANCE));
  }

  private double meanRate(int node) {
    double sum = 0;
    for (Cell cell : schedule.book().cells()) {
      PaySchedule.Rates row = profile.rates(cell, node);
      sum +=
          row == null
              ? 0
              : schedule.spreadShare(cell)
                  * Math.max(row.improve().perSecond(), row.touch().perSecond());
    }
    return sum;
  }
}
