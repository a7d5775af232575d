package rebateadvisor.solver.simulation;

import java.util.Arrays;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;

/** Ways to stray from a policy. A gross one must be seen to lose. */
enum Perturbation {
  FLIP_EVERY_REGIME(true),
  FLIP_ONE_CELL(false),
  FLIP_LATE(false),
  NEVER_HEDGE(true),
  HEDGE_LESS(false),
  HEDGE_MORE(false),
  HEDGE_LATE(false),
  HEDGE_EARLY(false),
  HEDGE_BACKWARD(true);

  final boolean gross;

  Perturbation(boolean gross) {
    this.gross = gross;
  }

  MakerPolicy of(MakerPolicy best) {
    return new MakerPolicy() {
      @Override
      public int periods() {
        return best.periods();
      }

      @Override
      public double endSeconds(int period) {
        return best.endSeconds(period);
      }

      @Override
      public Regime regime(int period, int state, Cell cell, int node) {
        Regime regime = best.regime(period, state, cell, node);
        return !flips(cell, period > periods() / 2)
            ? regime
            : regime == Regime.IMPROVE ? Regime.TOUCH : Regime.IMPROVE;
      }

      @Override
      public int[] hedgeLots(int period, int state, int node) {
        return hedge(best.hedgeLots(period, state, node), period > periods() / 2);
      }
    };
  }

  private boolean flips(Cell cell, boolean late) {
    return this == FLIP_EVERY_REGIME
        || (this == FLIP_ONE_CELL && cell.equals(new Cell(0, Side.BID, 3)))
        || (this == FLIP_LATE && late);
  }

  private int[] hedge(int[] lots, boolean late) {
    return Arrays.stream(lots)
        .map(
            size ->
                switch (this) {
                  case NEVER_HEDGE -> 0;
                  case HEDGE_LESS -> size - Integer.signum(size);
                  case HEDGE_MORE -> Math.max(-2, Math.min(2, 2 * size));
                  case HEDGE_LATE -> late ? size : 0;
                  case HEDGE_EARLY -> late ? 0 : size;
                  case HEDGE_BACKWARD -> -size;
                  default -> size;
                })
        .toArray();
  }
}
