package rebateadvisor.solver.calibration;

/**
 * How far a set of estimates rests on its prior.
 *
 * @param unseen those with no data at all
 * @param mostlyPrior those, the unseen included, in which the prior outweighs the data
 * @param timeWeighted the prior's weight, from 0 to 1, averaged over the time that each was in
 *     force
 */
public record PriorShare(int estimates, int unseen, int mostlyPrior, double timeWeighted) {
  static final class Observed {
    private int estimates;
    private int unseen;
    private int mostlyPrior;
    private double seconds;
    private double priorSeconds;

    void add(double secondsInForce, double priorWeight) {
      estimates++;
      unseen += secondsInForce == 0 ? 1 : 0;
      mostlyPrior += priorWeight > 0.5 ? 1 : 0;
      seconds += secondsInForce;
      priorSeconds += secondsInForce * priorWeight;
    }

    PriorShare total() {
      return new PriorShare(estimates, unseen, mostlyPrior, priorSeconds / seconds);
    }
  }
}
