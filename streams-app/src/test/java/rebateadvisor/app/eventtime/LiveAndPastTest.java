package rebateadvisor.app.eventtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TestVenue;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.ledger.past.PastRun;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/**
 * The live ledger, however it is stopped and started, pays what a run over the same events does.
 */
class LiveAndPastTest {
  @TempDir Path directory;

  static IntStream seeds() {
    return IntStream.rangeClosed(1, Boolean.getBoolean("all.seeds") ? 4 : 1);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyFigureOfEveryMinuteIsTheSame(int seed) throws InterruptedException {
    String yaml = Fixtures.PAYABLE_MODEL + "hedges: [{symbol: SPY, delta: 0.01}]\n";
    String config = seed == 4 ? "" : TestVenue.SETTINGS;
    ServedBook served = Fixtures.served(yaml, directory.resolve("tables"));
    List<Event> events = TestVenue.events(served, seed, 250, TestVenue.Trick.values());
    PastRun past = PastRun.of(served, config, "BLINKS", events::forEach);
    served.tables().close();

    try (BookHarness book =
        new BookHarness(directory.resolve("live"), config, ModelFile.parse(yaml, "test"))) {
      SplittableRandom random = new SplittableRandom(seed);
      for (Event event : events) {
        book.send(event);
        if (random.nextInt(100) == 0) {
          book.workUntil(() -> true);
          book.restart();
          book.workUntil(() -> true);
        } else if (random.nextInt(50) == 0) {
          book.work(random.nextInt(40));
        }
      }
      book.fallSilent(6);

      assertThat(sums(book.accruals)).isEqualTo(sums(past.accruals()));
      assertThat(book.starts)
          .singleElement()
          .extracting(LedgerStart::fromNanos)
          .isEqualTo(Fixtures.nanos(-13.5 * 3600));
    }
    Map<String, BigDecimal> explained = new TreeMap<>();
    past.stretches()
        .forEach(
            stretch ->
                explained.merge(
                    key(
                        Instant.ofEpochSecond(stretch.fromNanos() / 60_000_000_000L * 60),
                        stretch.maker(),
                        stretch.symbol(),
                        stretch.side()),
                    stretch.rebate(),
                    BigDecimal::add));
    assertThat(past.accruals())
        .filteredOn(accrual -> accrual.maker().equals("BLINKS"))
        .hasSize(20)
        .allSatisfy(
            accrual ->
                assertThat(
                        explained.get(
                            key(
                                accrual.minute(),
                                accrual.maker(),
                                accrual.symbol(),
                                accrual.side())))
                    .isEqualByComparingTo(accrual.tally().get(AccrualMeasure.REBATE)));
  }

  private static Map<String, String> sums(List<Accrual> accruals) {
    Map<String, Tally> sums = new TreeMap<>();
    accruals.forEach(
        accrual ->
            sums.computeIfAbsent(
                    key(accrual.minute(), accrual.maker(), accrual.symbol(), accrual.side()),
                    key -> new Tally())
                .add(accrual.tally()));
    return sums.entrySet().stream()
        .collect(
            Collectors.toMap(
                Map.Entry::getKey,
                sum -> sum.getValue().toString(),
                (first, second) -> first,
                TreeMap::new));
  }

  private static String key(Instant minute, String maker, String symbol, Side side) {
    return minute + " " + maker + " " + symbol + " " + side;
  }
}
