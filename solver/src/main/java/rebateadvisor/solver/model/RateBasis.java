package rebateadvisor.solver.model;

/**
 * Where one fill rate came from. Of the designs, only the robust one reads it.
 *
 * @param fills how many fills of that source the rate rests on
 * @param proxyPerSecond what the queue rule gave in the same market, which later trades are held to
 */
public record RateBasis(Source source, double fills, double proxyPerSecond) {
  /** Which fills were counted. */
  public enum Source implements Labelled {
    /** Those of imagined quotes, by the queue rule (Eq. 54). */
    PROXY,
    /** The makers' own (Eq. 52-53). */
    DIRECT
  }

  public RateBasis {
    Rules.notNegative("the number of fills", fills);
    Rules.notNegative("the proxy rate", proxyPerSecond);
  }

  public boolean direct() {
    return source == Source.DIRECT;
  }
}
