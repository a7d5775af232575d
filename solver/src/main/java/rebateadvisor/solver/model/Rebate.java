package rebateadvisor.solver.model;

/**
 * What a schedule pays for one quote, in price points. A lot is the solver's unit, so money is a
 * rate × seconds or lots filled × {@link Book#moneyPerPoint}.
 *
 * @param perSecond while the quote rests
 * @param perContract when it is filled
 */
public record Rebate(double perSecond, double perContract) {
  public static final Rebate NONE = new Rebate(0, 0);

  /** A rate of one kind only. */
  public static Rebate of(ExistingSchedule.Per per, double rate) {
    return per == ExistingSchedule.Per.CONTRACT ? new Rebate(0, rate) : new Rebate(rate, 0);
  }

  /** What it pays on average in a second of quoting. */
  public double meanPerSecond(double fillsPerSecond) {
    return perContract == 0 ? perSecond : perSecond + fillsPerSecond * perContract;
  }

  public boolean paysNothing() {
    return perSecond == 0 && perContract == 0;
  }
}
