package rebateadvisor.solver.model;

/** λ of one cell: fills per second of a one-lot quote in each regime. */
public record FillRate(double touchPerSecond, double improvePerSecond) {
  public FillRate {
    Rules.notNegative("the touch fill rate", touchPerSecond);
    Rules.notNegative("the improve fill rate", improvePerSecond);
    Rules.require(
        touchPerSecond <= improvePerSecond,
        "the touch fill rate",
        "not exceed the improve fill rate of " + improvePerSecond + " (Eq. 3)",
        touchPerSecond);
  }

  public double perSecond(Regime regime) {
    return switch (regime) {
      case TOUCH -> touchPerSecond;
      case IMPROVE -> improvePerSecond;
      case STAND_ASIDE -> 0;
    };
  }
}
