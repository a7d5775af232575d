package rebateadvisor.solver.model;

/** Where the two fill rates of one cell came from. */
public record FillBasis(RateBasis touch, RateBasis improve) {
  /** What is assumed of rates that do not say. */
  public static FillBasis unstated(FillRate rate) {
    return new FillBasis(
        new RateBasis(RateBasis.Source.PROXY, 0, rate.touchPerSecond()),
        new RateBasis(RateBasis.Source.PROXY, 0, rate.improvePerSecond()));
  }

  public RateBasis of(Regime regime) {
    return switch (regime) {
      case TOUCH -> touch;
      case IMPROVE -> improve;
      case STAND_ASIDE ->
          throw new IllegalArgumentException("a quote that stands aside has no fills");
    };
  }
}
