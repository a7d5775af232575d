package rebateadvisor.precompute.marketdata;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rebateadvisor.precompute.marketdata.rows.ReadOptions;
import rebateadvisor.solver.market.Event;

/** Made-up rows of each layout, in which venue 7 trades 2 contracts and venue 8 trades 3. */
class OneVenueTest {
  private static final String OSI = "SPXW231024C04225500";
  private static final String POLYGON =
      """
      ticker,conditions,correction,exchange,participant_timestamp,price,sip_timestamp,size
      O:SPXW231024C04225500,209,,%s,1,0.05,1698067801000000000,%s\
      """;
  private static final String DATABENTO =
      """
      ts_recv,ts_event,rtype,publisher_id,instrument_id,action,side,depth,price,size,flags,bid_px_00,ask_px_00,bid_sz_00,ask_sz_00
      1698067801000000000,1,1,%s,9,T,B,0,50000000,%s,0,40000000,50000000,5,7\
      """;

  @TempDir Path directory;

  static Stream<String> layouts() {
    return Stream.of(
        POLYGON,
        DATABENTO,
        """
        symbol,expiration,strike,right,timestamp,sequence,ext_condition1,condition,exchange,size,price
        SPXW,2023-10-24,4225.5,CALL,2023-10-23T09:30:01,1,255,18,%s,%s,0.05\
        """,
        """
        quote_datetime,root,expiration,strike,option_type,exchange_id,trade_size,trade_price,trade_condition_id
        2023-10-23 09:30:01,SPXW,2023-10-24,4225.5,C,%s,%s,0.05,18\
        """,
        """
        exchange,symbol,timestamp,local_timestamp,id,side,price,amount
        %s,SPXW231024C04225500,1698067801000000,1,a,sell,0.05,%s\
        """,
        """
        ts,symbol,type,price,venue,size
        2023-10-23T13:30:01Z,SPXW231024C04225500,trade,0.05,%s,%s\
        """);
  }

  private static ReadOptions at(String venue) {
    return new ReadOptions(null, null, OSI, Map.of(), false, venue);
  }

  private static String both(String layout) {
    return layout.formatted(7, 2) + "\n" + layout.formatted(8, 3).lines().toList().get(1);
  }

  @ParameterizedTest
  @MethodSource("layouts")
  void onlyThatVenuesTradesAreRead(String layout) throws IOException {
    assertThat(new DataFiles(directory).events(at("8"), both(layout)))
        .extracting(event -> ((Event.Trade) event).size())
        .containsExactly(3.0);
  }

  @Test
  void aVenuesOwnQuotesAreLeftOutButConsolidatedOnesStay() throws IOException {
    DataFiles files = new DataFiles(directory);
    String quotes = both(DATABENTO).replace(",T,", ",A,");

    assertThat(files.events(at("8"), quotes)).hasSize(1);
    assertThat(files.events(at("8"), quotes.replace("depth", "other"))).hasSize(2);
  }

  @Test
  void aCodeThatNoRowHasIsNamedWithThoseThatThereAre() throws IOException {
    try (EventFiles files =
        EventFiles.open(
            List.of(new DataFiles(directory).write(both(POLYGON))), at("XCBO"), bytes -> {})) {
      assertThat(files.next()).isNull();
      assertThat(files.leftOutRows()).isEqualTo(2);
      assertThat(files.warnings())
          .singleElement()
          .asString()
          .contains("--venue \"XCBO\"", "\"7\", \"8\"");
    }
  }
}
