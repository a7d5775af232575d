package rebateadvisor.precompute.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import rebateadvisor.solver.market.Event;

class PlainJsonTest {
  private static final List<String> RECORDS =
      List.of(
          "{'type':'quote','ts':'2023-10-23T13:30:00.25Z','symbol':'"
              + " O:SPXW231024C04225000','bid':12.30,'bid_size':8,'ask':null,'ask_size':0}",
          "{'type': 'position', 'ts': 1698067800, 'maker': 'MM 1', 'symbol': 'A', 'quantity': -4.5,"
              + " 'source': 'clearing'}",
          "{'type':'fill','ts':1698067800000,'maker':7,'symbol':'A','side':'bid','price':'0.5','size':10,'id':-0}");
  private static final String PIECES = "{}[]:,\"\\ \t\n-+.0123456789eEnultrs\u007f\u00e9\u0000";

  @Test
  void readsEveryMutationAsJacksonDoes() {
    SplittableRandom random = new SplittableRandom(1);
    int plain = 0;
    for (int trial = 0; trial < 100_000; trial++) {
      StringBuilder text =
          new StringBuilder(RECORDS.get(trial % RECORDS.size()).replace('\'', '"'));
      for (int edits = random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(text.length());
        text.replace(
            at,
            at + random.nextInt(3),
            random.nextInt(4) == 0
                ? ""
                : String.valueOf(PIECES.charAt(random.nextInt(PIECES.length()))));
      }
      byte[] json = text.toString().getBytes(UTF_8);
      plain += PlainJson.read(json) == null ? 0 : 1;
      assertThat(outcome(() -> EventJson.parse(json)))
          .as("%s", text)
          .isEqualTo(outcome(() -> EventJson.parseAny(json, null)));
    }
    assertThat(plain).isBetween(35_000, 70_000);
  }

  private static Object outcome(Supplier<Event> parse) {
    try {
      return parse.get();
    } catch (BadEventException e) {
      return e.reason() + e.getMessage();
    }
  }
}
