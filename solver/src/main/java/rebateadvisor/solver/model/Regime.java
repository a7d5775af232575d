package rebateadvisor.solver.model;

import java.util.List;

/** Where the maker quotes on one side. */
public enum Regime implements Labelled {
  /** At the best price: the paper's regime 0. */
  TOUCH,
  /** One tick inside the best price: the paper's regime 1. */
  IMPROVE,
  /** Nowhere, because a fill would take her past a limit, or because she is free not to quote. */
  STAND_ASIDE;

  /** The two in which she has a quote, in the order that tables of rates and losses have them. */
  public static final List<Regime> QUOTED = List.of(TOUCH, IMPROVE);
}
