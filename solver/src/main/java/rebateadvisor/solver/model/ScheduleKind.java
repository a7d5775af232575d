package rebateadvisor.solver.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a schedule departs from the paper's.
 *
 * @param constant no rebate depends on the maker's position
 * @param band where the target holds; outside it she is free
 * @param freeToQuote she may pull a quote, so quoting on target must pay
 * @param overrides the last that covers a row sets its target rate
 */
public record ScheduleKind(
    boolean constant,
    @Nullable Tiers tiers,
    Lift lift,
    DeltaRange band,
    boolean freeToQuote,
    List<RateOverride> overrides) {
  public static final ScheduleKind PAPER =
      new ScheduleKind(false, null, Lift.NONE, DeltaRange.ALL, false, List.of());

  /** Where a payable schedule starts from, before the solver gives it a band and tiers. */
  public static final ScheduleKind PAYABLE =
      new ScheduleKind(false, null, Lift.LEAST, DeltaRange.ALL, true, List.of());

  /** How rebates are raised so that none is negative. */
  public enum Lift implements Labelled {
    NONE,
    /** Only where needed, and by as little as will do. */
    LEAST,
    /** By one amount at every position, as in the remark of the paper's section 5.3. */
    UNIFORM
  }

  public ScheduleKind {
    overrides = List.copyOf(overrides);
    if (constant) {
      Rules.require(
          tiers == null,
          "tiers",
          "be left out of a constant schedule, which does not depend on delta",
          "given");
      Rules.require(
          overrides.stream().allMatch(override -> override.delta().equals(DeltaRange.ALL)),
          "overrides",
          "have no delta range in a constant schedule, which does not depend on delta",
          "given one");
    }
  }

  public boolean isPaper() {
    return equals(PAPER);
  }

  public boolean hasBand() {
    return !band.equals(DeltaRange.ALL);
  }

  /** Whether neighbouring deltas share their rebates. */
  public boolean isShort() {
    return constant || tiers != null;
  }

  /** Whether a maker on target can be paid more than the target rate. */
  public boolean raisesRates() {
    return lift != Lift.NONE || freeToQuote;
  }
}
