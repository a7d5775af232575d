package rebateadvisor.solver.model;

/** Where the maker quotes on one side. */
public enum Regime implements Labelled {
  /** At the best price: the paper's regime 0. */
  TOUCH,
  /** One tick inside the best price: the paper's regime 1. */
  IMPROVE,
  /** Nowhere, because a fill would take her past a limit, or because she is free not to quote. */
  STAND_ASIDE
}
