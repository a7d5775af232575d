package rebateadvisor.solver.market;

import rebateadvisor.solver.model.Labelled;

/** Whether an option trades. It is open until an event says otherwise. */
public enum TradingState implements Labelled {
  OPEN,
  HALTED,
  CLOSED
}
