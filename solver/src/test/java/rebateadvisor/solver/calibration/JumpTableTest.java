package rebateadvisor.solver.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class JumpTableTest {
  @Test
  void countsAsASortedMapDoesThroughGrowthAndForgetting() {
    Random random = new Random(1);
    JumpTable table = new JumpTable();
    Map<Integer, Double> expected = new TreeMap<>();
    for (int step = 1; step <= 20_500; step++) {
      int pair = random.nextInt(50 * 50);
      table.add(pair / 50, pair % 50, 1);
      expected.merge(pair, 1.0, Double::sum);
      if (step % 1000 == 0) {
        table.scale(0.9);
        expected.replaceAll((key, count) -> count * 0.9);
      }
    }

    assertThat(table.sorted())
        .isEqualTo(
            expected.entrySet().stream()
                .map(
                    jump ->
                        new Counts.Jump(jump.getKey() / 50, jump.getKey() % 50, jump.getValue()))
                .toList());
    table.scale(0);
    assertThat(table.sorted()).isEmpty();
  }
}
