package rebateadvisor.app.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.solver.market.Event;

class EarlyStampsTest {
  private static final long SENT_MILLIS = Fixtures.OPEN_SECONDS * 1_000;

  private final EarlyStamps stamps = new EarlyStamps(Duration.ofSeconds(5), Map.of(), () -> {});

  @ParameterizedTest
  @CsvSource({
    "0 0 50 0 50 0, ..x.x.",
    "0 50 50 50 50, .xx..",
    "30 31 30 0 30 35 50, ......x",
    "0 5 0 0 0 6, .....x",
    "-900 -100000 -3 0, ....",
  })
  void refusesOnlyALeadThatIsUnlikeThoseBefore(String leadSeconds, String refused) {
    assertThat(
            Stream.of(leadSeconds.split(" "))
                .map(
                    lead ->
                        stamps.refuses(quote(Double.parseDouble(lead)), SENT_MILLIS) ? "x" : ".")
                .collect(Collectors.joining()))
        .isEqualTo(refused);
  }

  @Test
  void aMakersFirstEventIsHeldToTheMarketsClockAndHersToNoOneElses() {
    stamps.refuses(quote(0), SENT_MILLIS);

    assertThat(
            Stream.of("MM1", "MM1", "MM1", "MM2", "MM1")
                .map(
                    maker ->
                        stamps.refuses(
                            Fixtures.makerQuote(40, maker, Fixtures.CALL, "1.00", "1.10"),
                            SENT_MILLIS)))
        .containsExactly(true, true, false, true, false);
    assertThat(stamps.refuses(quote(40), SENT_MILLIS)).isTrue();
  }

  @Test
  void aSteadyClockLosesNothingHoweverFarAheadItIs() {
    SplittableRandom random = new SplittableRandom(11);
    for (int ahead = 0; ahead < 56; ahead++) {
      EarlyStamps fresh = new EarlyStamps(Duration.ofSeconds(5), Map.of(), () -> {});
      for (int event = 0; event < 500; event++) {
        assertThat(fresh.refuses(quote(ahead + random.nextDouble(4)), SENT_MILLIS)).isFalse();
      }
    }
  }

  private static Event quote(double leadSeconds) {
    return Fixtures.quote(leadSeconds, Fixtures.CALL, "1.00", "1.10");
  }
}
