package rebateadvisor.precompute.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Contract;
import rebateadvisor.solver.model.Side;

class EventJsonTest {
  private static final long TS = 1_698_067_800_250_000_000L;
  private static final String QUOTE = "{'type':'quote','ts':1698067800250,'symbol':'A',";

  static Stream<Event> events() {
    return Stream.of(
        new Event.Quote(TS, "A", 12_300_000_000L, 8, Event.NO_PRICE, 0),
        new Event.Trade(TS + 1, "A", 1, 0.1, Side.ASK),
        new Event.Trade(TS, "A", 5, 2, null),
        new Event.Greeks(TS, "A", -0.53, null),
        new Event.Status(TS, "A", TradingState.HALTED),
        new Event.Underlying(TS, "BOOK", 4224.1, 0.048),
        new Event.Listing(TS, "BOOK", "A", -0.5, 310.0, Contract.Type.PUT, 42.5, TS + 1, 41.0),
        new Event.Position(TS, "<script>\"a|b\"", "A", -4),
        new Event.MakerQuote(TS, "=1+1", "A", 1, 2, 3, 4),
        new Event.Fill(TS, "MM1", "A", Side.BID, 7, 1, "F17"));
  }

  @ParameterizedTest
  @MethodSource("events")
  void readsWhatItWrites(Event event) {
    assertThat(EventJson.parse(EventJson.write(event))).isEqualTo(event);
  }

  @Test
  void pricesAreExactAndUnknownKeysAreIgnored() {
    assertThat(
            EventJson.parse(
                json(
                    "{'venue':{'bid':[1]},'bid':'12.30','bid_size':8,'ask':12.330000000000002,'ask_size':5e0,'ts':1.69806780025E9,'symbol':'O:SPY"
                        + "   270115C00600000','type':'quote'}")))
        .isEqualTo(
            new Event.Quote(TS, "SPY270115C00600000", 12_300_000_000L, 8, 12_330_000_000L, 5));
  }

  static Stream<Arguments> badRecords() {
    return Stream.of(
        Arguments.of(RejectReason.EMPTY, null),
        Arguments.of(RejectReason.EMPTY, json("")),
        Arguments.of(RejectReason.NOT_JSON, json("{")),
        Arguments.of(RejectReason.NOT_JSON, json("null")),
        Arguments.of(RejectReason.NOT_JSON, json("{} {}")),
        Arguments.of(RejectReason.NOT_JSON, json(QUOTE + "'bid':NaN}")),
        Arguments.of(RejectReason.TOO_LARGE, json("[".repeat(1 << 20))),
        Arguments.of(RejectReason.TOO_LARGE, json("{'a':" + "[".repeat(100))),
        Arguments.of(
            RejectReason.BAD_VALUE,
            json("{'type':'listing','ts':1698067800,'book':'B','symbol':'A','delta':50}")),
        Arguments.of(RejectReason.UNKNOWN_TYPE, json("{'type':'auction'}")),
        Arguments.of(RejectReason.MISSING_FIELD, json(QUOTE + "'bidPrice':1}")),
        Arguments.of(RejectReason.MISSING_FIELD, json(QUOTE + "'bid':1}")),
        Arguments.of(RejectReason.BAD_VALUE, json(QUOTE + "'bid':'NaN','bid_size':1}")),
        Arguments.of(RejectReason.BAD_VALUE, json(QUOTE + "'bid':1,'bid_size':-1}")),
        Arguments.of(RejectReason.BAD_VALUE, json(QUOTE + "'bid':1e-999999999,'bid_size':1}")),
        Arguments.of(RejectReason.BAD_VALUE, json(QUOTE + "'bid':[1],'bid_size':1}")),
        Arguments.of(RejectReason.BAD_VALUE, json(QUOTE + "'bid':1,'bid':2,'bid_size':1}")),
        Arguments.of(
            RejectReason.BAD_VALUE,
            json(
                "{'type':'position','ts':1698067800,'symbol':'A','quantity':1,'maker':'"
                    + "M".repeat(129)
                    + "'}")));
  }

  @ParameterizedTest(name = "{index}: {0}")
  @MethodSource("badRecords")
  void aBadRecordIsRefusedWithItsReason(RejectReason reason, byte[] record) {
    assertThatThrownBy(() -> EventJson.parse(record))
        .isInstanceOfSatisfying(
            BadEventException.class, bad -> assertThat(bad.reason()).isEqualTo(reason));
  }

  @Test
  void damagedBytesGiveAnEventOrARefusalAndNothingElse() {
    SplittableRandom random = new SplittableRandom(1);
    List<byte[]> records = events().map(EventJson::write).toList();
    int refused = 0;
    for (int i = 0; i < 20_000; i++) {
      byte[] record = records.get(i % records.size()).clone();
      record[random.nextInt(record.length)] = (byte) random.nextInt(256);
      try {
        assertThat(EventJson.parse(record).tsNanos()).isPositive();
      } catch (BadEventException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(10_000, 19_999);
  }

  private static byte[] json(String text) {
    return text.replace('\'', '"').getBytes(UTF_8);
  }

  @Test
  void aMakersQuoteEndsHerLastHoweverItIsSpoilt() {
    String named =
        "'type':'maker_quote','ts':'2023-10-23T14:00:00Z','maker':'A','symbol':'X','bid':1,'bid_size':1";
    String pad = "'pad':'" + "x".repeat(70_000) + "'";
    String deep = "'deep':" + "[".repeat(100) + "]".repeat(100);
    Event ended =
        new Event.MakerQuote(
            1_698_069_600_000_000_000L, "A", "X", Event.NO_PRICE, 0, Event.NO_PRICE, 0);
    for (String spoiler : List.of(pad, deep, "'bid':2", "'format':2")) {
      assertThat(withdrawalOf("{" + named + "," + spoiler + "}")).isEqualTo(ended);
      assertThat(withdrawalOf("{" + spoiler + "," + named + "}")).isEqualTo(ended);
    }
    assertThat(withdrawalOf("{" + named + ",'ask':")).isEqualTo(ended);
    assertThat(withdrawalOf("{" + named + "} junk")).isEqualTo(ended);
    assertThat(withdrawalOf("{" + named + ",'maker':'B'}")).isNull();
    assertThat(withdrawalOf("{" + named.replace("maker_quote", "fill") + "," + pad + "}")).isNull();
  }

  private static Event withdrawalOf(String record) {
    return catchThrowableOfType(BadEventException.class, () -> EventJson.parse(json(record)))
        .withdrawal();
  }
}
