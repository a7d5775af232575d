package rebateadvisor.solver.model;

/**
 * How far another day's market strays from a model, beyond the error of counting. A confidence
 * allows for it.
 *
 * @param fillRates the standard deviation of the logarithm of an option's fill rates at one spread
 * @param adverseSelection that of an option's adverse selection, as a share of it
 */
public record DayVariation(double fillRates, double adverseSelection) {
  /**
   * What is assumed where the data cannot tell. On days of IBM, the fill rate at one spread
   * differed up to threefold, and adverse selection by a fifth.
   */
  public static final DayVariation USUAL = new DayVariation(0.45, 0.2);

  public static final int MAX = 2;

  public DayVariation {
    Rules.require(
        fillRates >= 0 && fillRates <= MAX, "fill_rates", "be from 0 to 2 (30% is 0.3)", fillRates);
    Rules.require(
        adverseSelection >= 0 && adverseSelection <= MAX,
        "adverse_selection",
        "be from 0 to 2 (30% is 0.3)",
        adverseSelection);
  }
}
