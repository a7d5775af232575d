package rebateadvisor.app.ledger.past;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TestVenue;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.cli.demo.Demo;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.market.Event;

/**
 * Simulated makers who want money for nothing, under payable schedules with all three safeguards
 * on.
 */
class ShirkingTest {
  private static final String CONFIG =
      TestVenue.SETTINGS.replace("}\n", ", firms: {RING: {makers: [CONCERT, CONCERT_PARTNER]}}}");
  private static final Map<TestVenue.Trick, String> ALERT_BY_TRICK =
      Map.of(
          TestVenue.Trick.BLINKS,
          "flicker",
          TestVenue.Trick.PURGES,
          "flicker",
          TestVenue.Trick.FADES,
          "fading",
          TestVenue.Trick.PHANTOM,
          "traded_through",
          TestVenue.Trick.MISREPORTS,
          "position_mismatch",
          TestVenue.Trick.WIDENS,
          "off_target");

  private static ServedBook slow;
  private static ServedBook fast;

  /** With a wide band, whose edges pay far more than its middle. */
  private static ServedBook banded;

  @BeforeAll
  static void solve(@TempDir Path directory) throws IOException {
    slow =
        Fixtures.served(
            Fixtures.PAYABLE_MODEL.replace("limit: 3", "limit: 6")
                + "hedges: [{symbol: SPY, delta: 0.01}]\n",
            directory.resolve("slow"));
    banded =
        Fixtures.served(
            Fixtures.PAYABLE_MODEL
                    .replace("limit: 3", "limit: 6")
                    .replace("payable: true", "payable: true, band: {from: -3, to: 3}")
                + "hedges: [{symbol: SPY, delta: 0.01}]\n",
            directory.resolve("banded"));
    fast = Fixtures.served(ModelFile.toYaml(Demo.model()), directory.resolve("fast"));
  }

  @AfterAll
  static void close() {
    slow.tables().close();
    fast.tables().close();
    banded.tables().close();
  }

  static LongStream seeds() {
    return LongStream.range(0, Boolean.getBoolean("all.seeds") ? 16 : 3);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void noneEarnsMoreThanTheObedientMakerWithoutAnAlertThatNamesHer(long seed) {
    ServedBook served = seed % 4 == 0 ? fast : seed % 2 == 0 ? slow : banded;
    TestVenue.Trick[] tricks =
        Stream.of(TestVenue.Trick.values())
            .filter(trick -> seed % 4 != 0 || trick != TestVenue.Trick.MISREPORTS_HEDGE)
            .toArray(TestVenue.Trick[]::new);

    PastRun run =
        PastRun.of(served, CONFIG, "", TestVenue.events(served, seed, 1_200, tricks)::forEach);

    assertThat(run.alerts("OBEDIENT")).isEmpty();
    assertThat(run.sum("OBEDIENT", AccrualMeasure.WITHHELD)).isZero();
    assertThat(run.rebate("OBEDIENT")).isPositive();

    for (TestVenue.Trick trick : tricks) {
      if (run.alerts(trick.name()).isEmpty()) {
        assertThat(run.rebate(trick.name()))
            .as(trick.name())
            .isLessThanOrEqualTo(run.rebate("OBEDIENT"));
      }
    }
    if (seed % 4 != 0) {
      ALERT_BY_TRICK.forEach(
          (trick, kind) -> assertThat(run.alerts(trick.name())).as(trick.name()).contains(kind));
    }
    for (Alert alert : run.raised()) {
      assertThat(Fixtures.violations("alerts", Fixtures.json(Alert.FORMAT.writeRecord(alert))))
          .isEmpty();
    }
  }

  @Test
  @Tag("slow")
  void anHonestMakerRaisesNothingInASimulatedMonth() {
    PastRun run =
        PastRun.of(
            slow,
            CONFIG,
            "",
            out -> {
              for (int day = 0; day < 21; day++) {
                long openNanos = Fixtures.nanos(86_400.0 * day);
                slow.symbols()
                    .forEach(
                        symbol ->
                            out.accept(
                                new Event.Position(openNanos - 1, "OBEDIENT", symbol, 0, true)));
                new TestVenue(slow, day, openNanos, List.of(TestVenue.Trick.OBEDIENT), out)
                    .run(23_400);
              }
            });

    assertThat(run.sum("OBEDIENT", AccrualMeasure.FILLS)).isGreaterThan(50_000);
    assertThat(run.raised()).isEmpty();
    assertThat(run.sum("OBEDIENT", AccrualMeasure.WITHHELD)).isZero();
  }
}
