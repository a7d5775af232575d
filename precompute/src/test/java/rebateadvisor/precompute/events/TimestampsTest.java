package rebateadvisor.precompute.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.ZoneId;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimestampsTest {
  private static final long INSTANT_NANOS = 1_698_067_800_250_000_000L;
  private static final ZoneId NEW_YORK = ZoneId.of("America/New_York");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1698067800.25",
        "1698067800250",
        "1698067800250000",
        "1698067800250000000",
        "2023-10-23T13:30:00.25Z",
        "2023-10-23T09:30:00.250000000-04:00",
        "2023-10-23 19:00:00.25+0530",
        "2023-10-23 13:30:00.25 UTC"
      })
  void everySpellingIsOneInstant(String text) {
    assertThat(Timestamps.parse(text)).isEqualTo(INSTANT_NANOS);
    assertThat(Timestamps.parse(text, NEW_YORK)).isEqualTo(INSTANT_NANOS);
  }

  @Test
  void aTimeWithNoZoneNeedsOneThatMakesItUnambiguous() {
    assertThat(Timestamps.parse("2023-10-23T09:30:00.25", NEW_YORK)).isEqualTo(INSTANT_NANOS);
    assertThatThrownBy(() -> Timestamps.parse("2023-10-23T09:30:00.25"))
        .hasMessageContaining("--zone");
    assertThatThrownBy(() -> Timestamps.parse("2023-11-05T01:30:00", NEW_YORK))
        .hasMessageContaining("clocks change");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "1005",
        "-1698067800",
        "1.69807E+12",
        "20231023133000",
        "99999999999999999999",
        "2023-02-30T00:00:00Z",
        "2023-10-23",
        "2023-10-23T13:30:0",
        "2023-10-23T13:30:00.Z",
        "01/02/2024 09:30:00"
      })
  void refusesTheRest(String text) {
    assertThatThrownBy(() -> Timestamps.parse(text)).isInstanceOf(BadEventException.class);
  }

  @Test
  void readsWhatTheJdkWrites() {
    new SplittableRandom(1)
        .longs(2000, 0, 4_000_000_000_000_000_000L)
        .forEach(nanos -> assertThat(Timestamps.parse(Timestamps.format(nanos))).isEqualTo(nanos));
  }
}
