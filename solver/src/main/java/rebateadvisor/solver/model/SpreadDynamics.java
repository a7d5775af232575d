package rebateadvisor.solver.model;

/** How the ambient spreads move, in the form that the book's method needs. */
public sealed interface SpreadDynamics permits SpreadJumps, SpreadShares {}
