package rebateadvisor.app.eventtime.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkTurnsTest {
  private final WorkTurns turns = new WorkTurns();

  @ParameterizedTest
  @ValueSource(ints = {1, 6, 13, 100, 500})
  void aPassIsShortAndFairHoweverManyAreBehind(int partitions) {
    int[] slices = new int[partitions];
    for (int pass = 0; pass < 200; pass++) {
      long passNanos = 0;
      for (int partition = 0; partition < partitions; partition++) {
        if (turns.visit(partition)) {
          long sliceNanos = turns.sliceNanos(partition);
          turns.worked(partition, sliceNanos);
          passNanos += sliceNanos;
          slices[partition]++;
        }
      }
      assertThat(passNanos).isPositive().isLessThan(3_000_000_000L);
    }

    var counts = Arrays.stream(slices).summaryStatistics();
    assertThat(counts.getMin()).isPositive().isGreaterThanOrEqualTo(counts.getMax() - 1);
  }

  @Test
  void aQuietPartitionBesideABusyOneWorksInEveryPass() {
    for (int pass = 0; pass < 10; pass++) {
      assertThat(turns.visit("busy")).isTrue();
      turns.worked("busy", turns.sliceNanos("busy"));
      assertThat(turns.visit("quiet")).isTrue();
      turns.worked("quiet", 1_000);
    }

    assertThat(turns.isBehind("busy")).isTrue();
    assertThat(turns.isBehind("quiet")).isFalse();
  }
}
