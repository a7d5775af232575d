package rebateadvisor.precompute.listing;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.SpreadJumps;
import rebateadvisor.solver.model.SpreadStates;
import rebateadvisor.solver.model.StationaryShares;

/**
 * The joint spread chain of a changed set of options. Those that stay move together as they did,
 * averaged over the spreads of those that leave. Each new one moves by itself, as its neighbours
 * do.
 */
final class BorrowedJumps {
  /** So that a state that is never visited still has its way out. */
  private static final double LEAST_SHARE = 1e-12;

  private final SpreadJumps old;
  private final StationaryShares shares;
  private final Map<List<Integer>, List<SpreadJumps.Jump>> chainByOptions = new HashMap<>();

  BorrowedJumps(Model model) {
    old = (SpreadJumps) model.spreads();
    shares = StationaryShares.of(model);
  }

  /** For a book of the options that stay, in their order, and then the new ones. */
  SpreadJumps of(List<Integer> staying, List<Neighbours> joining) {
    int levels = old.states().levels();
    SpreadStates states = new SpreadStates(staying.size() + joining.size(), levels);
    int perStayingState = new SpreadStates(joining.size(), levels).count();
    List<SpreadJumps.Jump> jumps = new ArrayList<>();
    for (SpreadJumps.Jump jump : chainOf(staying)) {
      for (int rest = 0; rest < perStayingState; rest++) {
        jumps.add(
            new SpreadJumps.Jump(
                jump.from() * perStayingState + rest,
                jump.to() * perStayingState + rest,
                jump.perSecond()));
      }
    }
    int stride = perStayingState;
    for (Neighbours neighbours : joining) {
      stride /= levels;
      for (int state = 0; state < states.count(); state++) {
        int from = state / stride % levels;
        for (int to = 0; to < levels; to++) {
          if (to != from) {
            jumps.add(
                new SpreadJumps.Jump(
                    state, state + (to - from) * stride, perSecond(neighbours, from, to)));
          }
        }
      }
    }
    return new SpreadJumps(states, jumps);
  }

  private double perSecond(Neighbours neighbours, int from, int to) {
    return neighbours.mean(
        option ->
            chainOf(List.of(option)).stream()
                .filter(jump -> jump.from() == from && jump.to() == to)
                .mapToDouble(SpreadJumps.Jump::perSecond)
                .findAny()
                .orElse(0));
  }

  /** How these options' spreads move, with the others' weighted by their long-run shares. */
  private List<SpreadJumps.Jump> chainOf(List<Integer> options) {
    return options.size() == old.states().options()
        ? old.jumps()
        : chainByOptions.computeIfAbsent(options, this::lumped);
  }

  private List<SpreadJumps.Jump> lumped(List<Integer> options) {
    SpreadStates states = new SpreadStates(options.size(), old.states().levels());
    int[] lumpOf = new int[old.states().count()];
    double[] shareOfLump = new double[states.count()];
    for (int state = 0; state < lumpOf.length; state++) {
      int whole = state;
      lumpOf[state] =
          states.stateOf(
              options.stream()
                  .mapToInt(option -> old.states().spreadTicks(whole, option))
                  .toArray());
      shareOfLump[lumpOf[state]] += shares.ofState(state) + LEAST_SHARE;
    }
    Map<List<Integer>, Double> flows = new HashMap<>();
    for (SpreadJumps.Jump jump : old.jumps()) {
      if (lumpOf[jump.from()] != lumpOf[jump.to()]) {
        flows.merge(
            List.of(lumpOf[jump.from()], lumpOf[jump.to()]),
            (shares.ofState(jump.from()) + LEAST_SHARE) * jump.perSecond(),
            Double::sum);
      }
    }
    return flows.entrySet().stream()
        .map(
            flow ->
                new SpreadJumps.Jump(
                    flow.getKey().get(0),
                    flow.getKey().get(1),
                    Neighbours.rounded(flow.getValue() / shareOfLump[flow.getKey().get(0)])))
        .toList();
  }
}
