package rebateadvisor.app.ledger.past;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpoolTest {
  @ParameterizedTest
  @ValueSource(longs = {100, 5_000, 1 << 30})
  void givesEachStreamInOrderWithTiesAsAdded(long runBytes) {
    SplittableRandom random = new SplittableRandom(runBytes);
    List<List<Spool.Item>> added = List.of(new ArrayList<>(), new ArrayList<>());
    try (Spool spool = new Spool(runBytes)) {
      for (int count = 0; count < 2_000; count++) {
        byte[] bytes = new byte[count % 500 == 0 ? 40_000 : random.nextInt(50)];
        random.nextBytes(bytes);
        int stream = random.nextInt(2);
        added.get(stream).add(new Spool.Item(random.nextInt(100), bytes));
        spool.add(stream, added.get(stream).get(added.get(stream).size() - 1).order(), bytes);
      }

      for (int stream : new int[] {0, 1, 0}) {
        assertThat(spool.read(stream))
            .toIterable()
            .map(Spool.Item::bytes)
            .containsExactlyElementsOf(
                added.get(stream).stream()
                    .sorted(Comparator.comparingLong(Spool.Item::order))
                    .map(Spool.Item::bytes)
                    .toList());
      }
      assertThat(spool.read(2)).isExhausted();
    }
  }
}
