package rebateadvisor.app.models.drift;

import java.util.List;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.Model;

/**
 * What one look at a book found.
 *
 * @param findings what moved, in words: Greeks and ticks, fill rates, adverse selection, then
 *     spreads, each strongest first; empty if nothing did
 * @param candidate the model to solve now, if a solve is due
 * @param waitingFor why there are findings but no candidate
 */
public record DriftCheck(
    long tsNanos,
    List<String> findings,
    @Nullable Model candidate,
    @Nullable String waitingFor,
    Evidence evidence) {
  public DriftCheck {
    findings = List.copyOf(findings);
  }

  /** The strongest statistic over its threshold: drift begins at 1. */
  public double score() {
    return evidence.score();
  }
}
