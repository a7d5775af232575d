package rebateadvisor.solver.scheme;

import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;

/** The regime that the exchange wants in each cell and risk node: the touch at one tick. */
@FunctionalInterface
public interface Targets {
  Regime at(Cell cell, int node);
}
