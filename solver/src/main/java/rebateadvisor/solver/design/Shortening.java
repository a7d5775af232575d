package rebateadvisor.solver.design;

import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.Tiers;

/**
 * How a constant or tiered schedule was cut, and what to compare its cost with.
 *
 * @param tiers with their edges, whether given or chosen
 * @param costByDelta of the same kind of schedule with rebates of its own at every node; null if
 *     that one was not designed
 * @param byDelta that schedule itself, or null likewise
 */
public record Shortening(
    Tiers tiers, @Nullable ScheduleCost costByDelta, @Nullable Design byDelta) {
  public Shortening(Tiers tiers, @Nullable ScheduleCost costByDelta) {
    this(tiers, costByDelta, null);
  }
}
