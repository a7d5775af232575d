package rebateadvisor.app.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.precompute.events.EventJson;

class InputLinesTest {
  private static final String QUOTE =
      EventJson.text(Fixtures.quote(0, Fixtures.CALL, "1.00", "1.15"));

  private static List<String> lines(String record) {
    return InputLines.of(record.getBytes(UTF_8)).stream()
        .map(line -> new String(line, UTF_8))
        .toList();
  }

  @Test
  void anyMixOfGoodAndBadLinesComesApart() {
    SplittableRandom random = new SplittableRandom(25);
    List<String> kinds =
        List.of(
            QUOTE,
            QUOTE,
            "{}",
            "{\"type\":\"quote\"",
            "junk",
            "[1]",
            "{\"format\":2}",
            "{\"ts\":1,\"ts\":2}",
            "{\"ts\":1e999999}");
    for (int round = 0; round < 2_000; round++) {
      List<String> given = new ArrayList<>();
      random
          .ints(random.nextInt(1, 6), 0, kinds.size())
          .forEach(kind -> given.add(kinds.get(kind)));
      given.add(random.nextInt(given.size() + 1), QUOTE);
      String end = List.of("\n", "\r\n", " \n\n").get(random.nextInt(3));

      assertThat(lines(String.join(end, given) + (random.nextBoolean() ? end : "")))
          .isEqualTo(given);
    }
  }

  @Test
  void aBundleOfTooManyEventsIsRejectedForThat() {
    byte[] record = (QUOTE + "\n").repeat(InputLines.MAX_LINES + 1).getBytes(UTF_8);

    assertThatThrownBy(
            () -> InputValidator.parse(Topics.MARKET, record, Long.MAX_VALUE, Duration.ZERO))
        .hasMessage("a bundle must have at most 10000 events");
  }

  @Test
  void oneEventStaysWholeHoweverItIsPrinted() {
    for (String record :
        List.of(
            "",
            QUOTE,
            QUOTE + "\n",
            QUOTE.replace(",", ",\n  "),
            QUOTE.replace("}", ",\"more\":\n{\"a\":1}\n}"),
            "{\n\"type\":\n",
            "[\n" + QUOTE + ",\n" + QUOTE + "\n]",
            (QUOTE + "\n").repeat(InputLines.MAX_LINES + 1))) {
      assertThat(lines(record)).containsExactly(record);
    }
    assertThat(InputLines.of(null)).containsOnlyNulls();
  }
}
