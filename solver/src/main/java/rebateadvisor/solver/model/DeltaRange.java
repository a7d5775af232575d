package rebateadvisor.solver.model;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** The portfolio deltas from one to another, both included. A null end is open. */
public record DeltaRange(@Nullable BigDecimal from, @Nullable BigDecimal to) {
  public static final DeltaRange ALL = new DeltaRange(null, null);

  public DeltaRange {
    if (from != null && to != null) {
      Rules.require(
          from.compareTo(to) <= 0,
          "from",
          "be at most to, " + to.toPlainString(),
          from.toPlainString());
    }
    from = from == null ? null : from.stripTrailingZeros();
    to = to == null ? null : to.stripTrailingZeros();
  }

  public boolean contains(BigDecimal delta) {
    return (from == null || from.compareTo(delta) <= 0) && (to == null || delta.compareTo(to) <= 0);
  }
}
