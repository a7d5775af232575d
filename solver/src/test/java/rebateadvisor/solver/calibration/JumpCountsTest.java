package rebateadvisor.solver.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Numerics;

class JumpCountsTest {
  @ParameterizedTest
  @EnumSource(Numerics.Method.class)
  void countsAsASortedMapDoesThroughGrowthAndForgetting(Numerics.Method method) {
    Random random = new Random(1);
    Book book = MadeUpMarket.book(method, "A", "B", "C", "D");
    Counts table = new Counts(book);
    int states = table.states();
    int reach = method == Numerics.Method.JOINT ? states : book.spreadLevels();
    Map<Integer, Double> expected = new TreeMap<>();
    for (int step = 1; step <= 20_500; step++) {
      int from = random.nextInt(states);
      int to = from / reach * reach + random.nextInt(reach);
      table.addJumps(from, to, 1);
      expected.merge(from * states + to, 1.0, Double::sum);
      if (step % 1000 == 0) {
        table.scale(0.9);
        expected.replaceAll((key, count) -> count * 0.9);
      }
    }

    assertThat(table.jumps())
        .isEqualTo(
            expected.entrySet().stream()
                .map(
                    jump ->
                        new Counts.Jump(
                            jump.getKey() / states, jump.getKey() % states, jump.getValue()))
                .toList());
    table.scale(0);
    assertThat(table.jumps()).isEmpty();
  }
}
