package rebateadvisor.solver.model;

/** The long-run share of time at each spread. Immutable. */
public final class StationaryShares {
  private final double[] byState;
  private final double[][] byOption;

  private StationaryShares(double[] byState, double[][] byOption) {
    this.byState = byState;
    this.byOption = byOption;
  }

  /** A chain with several closed classes is taken to start in any state that has a jump out. */
  public static StationaryShares of(Model model) {
    Book book = model.book();
    double[][] byOption = new double[book.options().size()][book.spreadLevels()];
    if (model.spreads() instanceof SpreadShares shares) {
      for (int option = 0; option < byOption.length; option++) {
        for (int ticks = 1; ticks <= book.spreadLevels(); ticks++) {
          byOption[option][ticks - 1] = shares.share(option, ticks);
        }
      }
      return new StationaryShares(new double[0], byOption);
    }
    SpreadJumps jumps = (SpreadJumps) model.spreads();
    double[] byState = new BalanceEquations(jumps).solve();
    for (int state = 0; state < byState.length; state++) {
      for (int option = 0; option < byOption.length; option++) {
        byOption[option][jumps.states().spreadTicks(state, option) - 1] += byState[state];
      }
    }
    return new StationaryShares(byState, byOption);
  }

  /** The share of a joint state. An averaged model has none. */
  public double ofState(int state) {
    if (byState.length == 0) {
      throw new IllegalStateException("an averaged model has no joint states");
    }
    return byState[state];
  }

  public double share(int option, int spreadTicks) {
    return byOption[option][spreadTicks - 1];
  }

  /** Of the cell's option at the cell's spread. */
  public double share(Cell cell) {
    return share(cell.option(), cell.spreadTicks());
  }

  /** A tie goes to the narrower spread. */
  public int mostCommonSpreadTicks(int option) {
    int best = 1;
    for (int ticks = 2; ticks <= byOption[option].length; ticks++) {
      if (share(option, ticks) > share(option, best)) {
        best = ticks;
      }
    }
    return best;
  }
}
