package rebateadvisor.solver.model;

/**
 * One option, side and spread: what a fill rate or a rebate curve belongs to.
 *
 * @param option the index in {@link Book#options}
 * @param spreadTicks from 1 to {@link Book#spreadLevels}
 */
public record Cell(int option, Side side, int spreadTicks) {
  /** The regime with the most fills: a one-tick spread cannot be improved. */
  public Regime innermost() {
    return spreadTicks > 1 ? Regime.IMPROVE : Regime.TOUCH;
  }
}
