package rebateadvisor.solver.calibration;

import rebateadvisor.solver.model.Labelled;

/** What became of a trade. */
public enum TradeUse implements Labelled {
  USED,
  /** It had no aggressor, and its price did not tell which side it hit. */
  INSIDE_SPREAD,
  /** It came in time that was dropped. */
  NO_MARKET
}
