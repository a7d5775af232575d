package rebateadvisor.precompute.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import rebateadvisor.solver.market.Event;

class ForeignRecordsTest {
  // One trade, as the serializers of confluent-kafka 2.14.0 for Python wrote it.
  private static final String JSON =
      "00000000017b2274797065223a227472616465222c227473223a22323032332d31302d32335431333a33303a30315a222c2273796d626f6c223a2241222c227072696365223a312e30352c2273697a65223a327d";
  private static final String AVRO =
      "0000000001000a74726164650028323032332d31302d32335431333a33303a30315a00024102cdccccccccccf03f020000000000000040";
  private static final String PROTOBUF =
      "0000000001000a0f0a047479706512071a0574726164650a120a057072696365120911cdccccccccccf03f0a1c0a02747312161a14323032332d31302d32335431333a33303a30315a0a0d0a0673796d626f6c12031a01410a110a0473697a651209110000000000000040";

  @Test
  void framedJsonIsReadWhateverItsSchemaId() {
    for (String id : List.of("00000001", "0000007b", "000186a1", "ffffffff")) {
      assertThat(parseHex("00" + id + JSON.substring(10)))
          .isEqualTo(new Event.Trade(1_698_067_801_000_000_000L, "A", 1_050_000_000, 2, null));
    }
  }

  @Test
  void avroAndProtobufAreRefusedByName() {
    for (String record : List.of(AVRO, PROTOBUF)) {
      for (int id : new int[] {1, 123, 100_001, 1 << 24}) {
        assertThatThrownBy(
                () -> parseHex("00" + HexFormat.of().toHexDigits(id) + record.substring(10)))
            .hasFieldOrPropertyWithValue("reason", RejectReason.AVRO_OR_PROTOBUF)
            .hasMessageContaining("schema id " + id + ";");
      }
    }
  }

  @Test
  void damagedFramesAreNotCalledAvro() {
    for (String record : List.of("0000", JSON.substring(0, 40), "00000000015b5d")) {
      assertThatThrownBy(() -> parseHex(record))
          .hasFieldOrPropertyWithValue("reason", RejectReason.NOT_JSON);
    }
    assertThatThrownBy(() -> parseHex("0000000001"))
        .hasFieldOrPropertyWithValue("reason", RejectReason.EMPTY);
  }

  @Test
  void aSentinelOfSizeZeroIsAnEmptySide() {
    for (String type : List.of("quote", "maker_quote")) {
      for (String price :
          List.of(
              "-1",
              "9.22E11",
              "1.7976931348623157E308",
              new BigDecimal(Double.MAX_VALUE).toPlainString())) {
        assertThat(quote(type, "'ask':" + price + ",'next_ask':" + price + ",'ask_size':0"))
            .isEqualTo(quote(type, "'ask':null"));
      }
    }
  }

  @Test
  void aSentinelNeedsItsSizeToBeZero() {
    for (String ask : List.of("'ask':-1,'ask_size':1", "'ask':9.22E11", "'ask':'x','ask_size':0")) {
      assertThatThrownBy(() -> quote("quote", ask)).hasMessageStartingWith("ask must be a ");
    }
  }

  private static Event quote(String type, String ask) {
    String json =
        "{'type':'"
            + type
            + "','ts':1698067801,'maker':'M','symbol':'A','bid':1,'bid_size':2,"
            + ask
            + "}";
    return EventJson.parse(json.replace('\'', '"').getBytes(UTF_8));
  }

  private static Event parseHex(String hex) {
    return EventJson.parse(HexFormat.of().parseHex(hex));
  }
}
