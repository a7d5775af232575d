package rebateadvisor.app.config;

import rebateadvisor.solver.model.Labelled;

/** Who may change a book's model when it drifts. Operators always may. */
public enum Mode implements Labelled {
  /** A better model goes live by itself. */
  AUTOMATIC,
  /** A better model waits for approval. */
  PROPOSE,
  /** Drift is reported, and nothing is solved. */
  PINNED
}
