package rebateadvisor.precompute.review;

import java.util.List;
import rebateadvisor.solver.model.Labelled;

/** A measure of a market. Each is a ratio of two sums over time. */
public enum MarketMeasure implements Labelled {
  /** The ask less the bid in price points, weighted by time. */
  QUOTED_SPREAD,
  /** The mean of the best bid's and the best ask's contracts, weighted by time. */
  DEPTH,
  /** Twice a trade's distance from the mid in price points, weighted by size. */
  EFFECTIVE_SPREAD,
  /** Contracts, in all the options together. */
  VOLUME_PER_HOUR,
  /** The quoted spread, with each option's in its own ticks; 0 if those are not given. */
  SPREAD_TICKS;

  public static final List<MarketMeasure> REPORTED =
      List.of(QUOTED_SPREAD, DEPTH, EFFECTIVE_SPREAD, VOLUME_PER_HOUR);
}
