package rebateadvisor.solver.model;

/** The side of the maker's quote. */
public enum Side implements Labelled {
  BID,
  ASK;

  /** Lots that a fill on this side adds to her position. */
  public int lotsPerFill() {
    return this == BID ? 1 : -1;
  }
}
