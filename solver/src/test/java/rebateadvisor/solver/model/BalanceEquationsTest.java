package rebateadvisor.solver.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BalanceEquationsTest {
  /** Independent options, each stepping up at 1/s and down at 2/s: shares halve with each level. */
  @ParameterizedTest
  @ValueSource(ints = {1, 4, 5})
  void matchesTheClosedFormOfIndependentChains(int options) {
    SpreadStates states = new SpreadStates(options, 5);
    List<SpreadJumps.Jump> jumps = new ArrayList<>();
    double[] expected = new double[states.count()];
    for (int state = 0; state < expected.length; state++) {
      expected[state] = 1;
      for (int option = options - 1, stride = 1; option >= 0; option--, stride *= 5) {
        int ticks = states.spreadTicks(state, option);
        expected[state] *= (32 >> ticks) / 31.0;
        if (ticks < 5) {
          jumps.add(new SpreadJumps.Jump(state, state + stride, 1));
          jumps.add(new SpreadJumps.Jump(state + stride, state, 2));
        }
      }
    }

    assertThat(new BalanceEquations(new SpreadJumps(states, jumps)).solve())
        .containsExactly(expected, within(1e-10));
  }

  @Test
  void aStiffChainKeepsItsRelativeAccuracy() {
    double[] shares = solve(new SpreadJumps.Jump(0, 1, 1e-4), new SpreadJumps.Jump(1, 0, 1e6));

    assertThat(shares[1]).isCloseTo(1e-10, within(1e-18));
    assertThat(shares[2]).isZero();
  }

  @Test
  void aReducibleChainEndsInItsAbsorbingStates() {
    assertThat(solve(new SpreadJumps.Jump(1, 0, 1), new SpreadJumps.Jump(1, 2, 3)))
        .containsExactly(new double[] {0.25, 0, 0.75, 0}, within(1e-12));
    assertThat(solve()).containsExactly(new double[] {0.25, 0.25, 0.25, 0.25}, within(1e-12));
  }

  private static double[] solve(SpreadJumps.Jump... jumps) {
    return new BalanceEquations(new SpreadJumps(new SpreadStates(1, 4), List.of(jumps))).solve();
  }
}
