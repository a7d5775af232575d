package rebateadvisor.app.input.topic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InputMarkerTest {
  private static final long SECOND = 1_000_000_000;
  private static final long OPEN = 1_698_067_800 * SECOND;

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 2, 3})
  void everyEventOfATimeIsFoundInFewRecordsByFewMarks(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<InputMark> marks = new ArrayList<>();
    InputMarker marker = new InputMarker("p", 500, marks::add);
    long[] stamps = new long[100_000];
    for (int event = 0; event < stamps.length; event++) {
      long lateSeconds = random.nextInt(20_000) == 0 ? random.nextInt(100_000) : random.nextInt(3);
      stamps[event] = OPEN + event * SECOND / 10 - lateSeconds * SECOND;
      marker = random.nextInt(30_000) == 0 ? new InputMarker("p", 500, marks::add) : marker;
      // Three to a bundle.
      marker.saw(event / 3, stamps[event]);
    }

    assertThat(marks).hasSizeLessThan(stamps.length / 100);
    for (long from = OPEN - 600 * SECOND; from < stamps[stamps.length - 1]; from += 300 * SECOND) {
      BitSet read = new BitSet();
      InputMark.ranges(marks, from, from + 300 * SECOND)
          .forEach(
              range ->
                  read.set((int) range.from(), (int) Math.min(range.to(), stamps.length / 3 + 1)));
      for (int event = 0; event < stamps.length; event++) {
        if (stamps[event] >= from && stamps[event] < from + 300 * SECOND) {
          assertThat(read.get(event / 3)).isTrue();
        }
      }
      assertThat(3 * read.cardinality()).isLessThan(stamps.length / 8);
    }
  }
}
