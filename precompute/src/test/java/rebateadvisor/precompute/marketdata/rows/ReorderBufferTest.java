package rebateadvisor.precompute.marketdata.rows;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import rebateadvisor.precompute.modelfile.ModelFile;

class ReorderBufferTest {
  private final List<EventRow> released = new ArrayList<>();
  private final RowTally tally = new RowTally(ModelFile.readBook(Path.of("../examples/book.yaml")));
  private final ReorderBuffer buffer =
      new ReorderBuffer(Duration.ofNanos(10), released::add, tally);

  @Test
  void rowsWithinTheGracePeriodComeOutAsAStableSortLeavesThem() {
    Random random = new Random(1);
    List<EventRow> inTime = new ArrayList<>();
    long newestNanos = 0;
    for (int line = 1; line <= 5000; line++) {
      EventRow row = row(line, line / 4 + random.nextInt(14));
      buffer.add(row);
      newestNanos = Math.max(newestNanos, row.tsNanos());
      if (row.tsNanos() >= newestNanos - 10) {
        inTime.add(row);
      }
    }
    assertThat(released).hasSizeGreaterThan(inTime.size() - 100);
    buffer.finish();

    inTime.sort(Comparator.comparingLong(EventRow::tsNanos));
    assertThat(released).isEqualTo(inTime);
    assertThat(tally.count(RowTally.Fate.LATE)).isPositive().isEqualTo(5000 - inTime.size());
  }

  @Test
  void aStuckClockHoldsNoMoreThanTheLimit() {
    for (int line = 1; line <= 300_000; line++) {
      buffer.add(row(line, 100 + line % 2));
    }
    assertThat(released.size()).isBetween(49_990, 50_000);

    buffer.finish();
    assertThat(released.size()).isEqualTo(300_000);
  }

  private static EventRow row(long line, long tsNanos) {
    return new EventRow(Path.of("day.csv"), line, tsNanos, null, null, "unread");
  }
}
