package rebateadvisor.precompute.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Book;

class RecordedSpreadsTest {
  private static final long SECOND = 1_000_000_000;
  private static final long OPEN = 1_698_067_800 * SECOND;

  @Test
  void sharesCountOnlyUsableTime() {
    Book book = ModelFile.readBook(Path.of("src/test/resources/cases/delta-vega.yaml"));
    RecordedSpreads recorded = new RecordedSpreads(book, List.of(0), Duration.ofSeconds(60));

    List.of(
            quote(0, 1),
            quote(3, 0),
            quote(10, 9),
            new Event.Status(OPEN + 11 * SECOND, "A", TradingState.HALTED),
            new Event.Status(OPEN + 20 * SECOND, "A", TradingState.OPEN),
            quote(20, 2),
            quote(500, 2))
        .forEach(recorded);

    assertThat(Stream.of(1, 2, 3).map(ticks -> recorded.share(0, ticks)))
        .containsExactly(0.75, 0.0, 0.25);
  }

  @Test
  void aTraceKeepsItsMeansAsItsBinsWiden() {
    SpreadTrace trace = new SpreadTrace();

    trace.add(OPEN, OPEN + 1_000_000, 1);
    trace.add(OPEN + 1_000_000, OPEN + 4_000_000, 5);
    trace.add(OPEN + 3 * SECOND, OPEN + 4 * SECOND, 2);

    // Four seconds need bins of 4 ms.
    assertThat(Stream.of(0, 1, 750, 999, 1000).map(trace::meanTicks))
        .containsExactly(4.0, Double.NaN, 2.0, 2.0, Double.NaN);
  }

  private static Event quote(long seconds, int ticks) {
    return new Event.Quote(
        OPEN + seconds * SECOND, "A", 1_000_000_000, 1, 1_000_000_000 + ticks * 50_000_000L, 1);
  }
}
