package rebateadvisor.solver.calibration;

import rebateadvisor.solver.model.Labelled;

/** What became of a maker's fill. */
public enum FillUse implements Labelled {
  USED,
  /** Her last reported quote was neither at the touch nor inside it, or was under a lot. */
  ABSENT,
  /** It came in time that was dropped. */
  NO_MARKET,
  /** It ended a stretch in which her fills seem not to have been reported. */
  AFTER_OUTAGE
}
