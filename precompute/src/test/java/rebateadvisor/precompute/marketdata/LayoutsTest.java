package rebateadvisor.precompute.marketdata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rebateadvisor.precompute.marketdata.rows.ReadOptions;
import rebateadvisor.precompute.marketdata.rows.RowTally.Fate;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

class LayoutsTest {
  private static final String OSI = "SPXW231024C04225500";
  private static final long START_NANOS = 1_698_067_800_000_000_000L;
  private static final long SECOND = 1_000_000_000;
  private static final Event ONE_SIDED =
      new Event.Quote(START_NANOS, OSI, Event.NO_PRICE, 0, 50_000_000, 7);
  private static final Event QUOTE =
      new Event.Quote(START_NANOS + 2 * SECOND, OSI, 1_100_000_000, 5, 2 * SECOND, 7);
  private static final String DATABENTO =
      "ts_recv,ts_event,rtype,publisher_id,instrument_id,action,side,depth,price,size,flags,bid_px_00,ask_px_00,bid_sz_00,ask_sz_00";
  private static final String DATABENTO_RAW =
      DATABENTO
          + """

          1698067800000000000,1,1,1,9,A,A,0,50000000,7,130,9223372036854775807,50000000,0,7
          1698067801000000000,1,1,1,9,T,B,0,50000000,2,0,9223372036854775807,50000000,0,7
          1698067802000000000,1,1,1,9,C,A,0,50000000,2,130,1100000000,2000000000,5,7
          """;
  private static final String POLYGON_TRADES =
      "ticker,conditions,correction,exchange,participant_timestamp,price,sip_timestamp,size\n";
  private static final String THETA_TRADES =
      "symbol,expiration,strike,right,timestamp,sequence,ext_condition1,ext_condition2,ext_condition3,ext_condition4,condition,size,exchange,price\n";
  private static final ReadOptions NAMED = new ReadOptions(null, null, OSI, Map.of(), false);

  private DataFiles files;

  @BeforeEach
  void directory(@TempDir Path directory) {
    files = new DataFiles(directory);
  }

  @Test
  void databentoRawAndPrettyAreAlike() throws IOException {
    String pretty =
        DATABENTO
            + """
            ,symbol
            2023-10-23T13:30:00.000000000Z,1,1,1,9,A,A,0,0.05,7,130,,0.050000000,0,7,SPXW  231024C04225500
            2023-10-23T13:30:01.000000000Z,1,1,1,9,T,B,0,0.05,2,0,,0.05,0,7,SPXW  231024C04225500
            2023-10-23T13:30:01.500000000Z,1,1,1,8,A,B,0,-0.5,2,0,-0.5,0.05,1,7,A-B
            2023-10-23T13:30:02.000000000Z,1,1,1,9,C,A,0,0.05,2,130,1.1,2,5,7,SPXW  231024C04225500
            """;

    assertThat(files.events(NAMED, DATABENTO_RAW))
        .containsExactly(ONE_SIDED, trade(Side.ASK), QUOTE);
    assertThat(files.events(pretty)).containsExactly(ONE_SIDED, trade(Side.ASK), QUOTE);
  }

  @Test
  void aDatabentoFileThatIsNotOneBookPerSymbolIsRefused() {
    assertThatThrownBy(() -> files.events(DATABENTO_RAW)).hasMessageContaining("--data-symbol");
    assertThatThrownBy(() -> files.events(NAMED, DATABENTO_RAW.replace("9,C", "8,C")))
        .hasMessageContaining("line 4: instrument_id must stay 9");
    assertThatThrownBy(() -> files.events(NAMED, DATABENTO_RAW.replace("1,9,C", "2,9,C")))
        .hasMessageContaining("but has publisher_id 2 of mbp-1");
    assertThatThrownBy(() -> files.events(NAMED, DATABENTO_RAW.replace("depth", "order_id")))
        .hasMessageContaining("schema mbp-1");
  }

  @Test
  void thetaDataIsInNewYorkTimeAndMayBeGrouped() throws IOException {
    String quotes =
        """
        symbol,expiration,strike,right,timestamp,bid_size,bid_exchange,bid,bid_condition,ask_size,ask_exchange,ask,ask_condition
        "SPXW","2023-10-24",4225.500,"CALL",2023-10-23T09:30:00,0,5,0.00,50,7,5,0.05,50
        "SPXW","2023-10-24",4225.500,"CALL",2023-10-23T09:30:02.000,5,5,1.10,50,7,5,2.00,50
        SPXW,20231024,5,P,2023-10-23T09:30:00,0,5,0.00,50,7,5,0.05,50
        """;

    assertThat(files.events(quotes, thetaTrade("18")))
        .containsExactly(
            ONE_SIDED,
            new Event.Quote(START_NANOS, "SPXW231024P00005000", Event.NO_PRICE, 0, 50_000_000, 7),
            trade(null),
            QUOTE);
  }

  @Test
  void polygonQuotesAndTradesMerge() throws IOException {
    String quotes =
        """
        ticker,ask_exchange,ask_price,ask_size,bid_exchange,bid_price,bid_size,sequence_number,sip_timestamp
        O:SPXW231024C04225500,302,2.0,7,302,1.1,5,2,1698067802000000000
        O:SPXW231024C04225500,302,0.05,7,302,0,0,1,1698067800000000000
        """;

    assertThat(files.events(quotes, polygonTrade("209,")))
        .containsExactly(ONE_SIDED, trade(null), QUOTE);
    assertThatThrownBy(() -> files.events(polygonTrade("37,")))
        .hasMessageContaining("those of options");
  }

  @Test
  void tardisQuotesAndTradesMerge() throws IOException {
    String quotes =
        """
        exchange,symbol,timestamp,local_timestamp,ask_amount,ask_price,bid_price,bid_amount
        x,SPXW231024C04225500,1698067800000000,1698067800000900,7,0.05,,
        x,SPXW231024C04225500,1698067802000000,1698067802000900,7,2,1.1,5
        """;
    String trades =
        """
        exchange,symbol,timestamp,local_timestamp,id,side,price,amount
        x,SPXW231024C04225500,1698067801000000,1698067801000900,a-1,sell,0.05,2
        """;

    assertThat(files.events(quotes, trades)).containsExactly(ONE_SIDED, trade(Side.BID), QUOTE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "USED|18|209,",
        "USED|95|219,0",
        "USED|0|,",
        "CANCELLED|40|201,",
        "CANCELLED|44|209,1",
        "AUCTION|125|227,",
        "AUCTION|128|\"209,230\",",
        "COMPLEX_ORDER|130|232,",
        "COMPLEX_ORDER|144|\"[246]\",",
        "OTHER_CONDITION|129|231,",
        "OTHER_CONDITION|999|999,"
      })
  void aConditionCodeDecidesATradesFate(Fate fate, String theta, String polygon)
      throws IOException {
    List<Fate> fates = new ArrayList<>();
    try (EventFiles rows =
        EventFiles.open(
            List.of(
                files.write(thetaTrade(theta)),
                files.write(polygonTrade(polygon).replace(OSI, "SPXW231024P04225500"))))) {
      rows.screen(row -> true, (why, row) -> fates.add(why));
      while (rows.next() != null) {
        fates.add(Fate.USED);
      }
      assertThat(rows.leftOutRows()).isEqualTo(fate == Fate.USED ? 0 : 2);
    }
    assertThat(fates).containsExactly(fate, fate);
  }

  @Test
  void anyOtherFileIsReadThroughAMapping() throws IOException {
    String quotes =
        """
        Day,Time,Best Bid,bid_size,Offer,ask_size
        10/23/2023,13:30:02,1.10,5,2,7
        10/23/2023,13:30:00,,,0.05,7
        """;
    String trades = "Day,Time,Last,Size,Taker\n10/23/2023,1:30:01 PM,0.05,2,S\n";
    ReadOptions mapped =
        new ReadOptions(
            ZoneOffset.UTC,
            null,
            OSI,
            Map.of(
                "ts",
                "Day+Time",
                "bid",
                "Best Bid",
                "ask",
                "Offer",
                "price",
                "Last",
                "aggressor",
                "Taker"),
            false);

    assertThat(files.events(mapped, quotes, trades))
        .containsExactly(ONE_SIDED, trade(Side.BID), QUOTE);
    assertThatThrownBy(() -> files.events(mapped, quotes, trades.replace("Taker", "Side")))
        .hasMessageContaining("no file has \"Taker\"");
  }

  @Test
  void aRowMayHoldAQuoteAndATrade() throws IOException {
    assertThat(
            files.events(
                NAMED,
"""
ts,bid,bid_size,ask,ask_size,price,size,aggressor
1698067800,,,0.05,7,0.05,0,
1698067801,,,0.05,7,0.05,2,buy
"""))
        .containsExactly(
            ONE_SIDED,
            trade(Side.ASK),
            new Event.Quote(START_NANOS + SECOND, OSI, 0, 0, 50_000_000, 7));
  }

  @Test
  void aMappingBuildsASymbolAndWithoutThatSeveralContractsAreRefused() throws IOException {
    String text =
"""
ts,symbol,expiry,right,strike,bid,bid_size,ask,ask_size
20231023133000000,SPXW,24-Oct-2023,Call,4225.5,,,0.05,7
""";
    ReadOptions built =
        new ReadOptions(
            ZoneOffset.UTC, null, null, Map.of("symbol", "symbol+expiry+right+strike"), false);

    assertThat(files.events(built, text)).containsExactly(ONE_SIDED);
    assertThatThrownBy(
            () ->
                files.events(
                    new ReadOptions(ZoneOffset.UTC, null, null, Map.of(), false),
                    text + "20231023133001,SPXW,24-Oct-2023,Call,4230,,,0.05,7"))
        .hasMessageContainingAll("line 3", "strike \"4230\"", "strike \"4225.5\"");
  }

  @Test
  void cboesQuotesAndTrades() throws IOException {
    String contract = "^SPX,2023-10-23 09:30:0%s,SPXW,2023-10-24,4225.500,C,";
    String quotes =
        "underlying_symbol,quote_datetime,root,expiration,strike,option_type,open,bid_size,bid,ask_size,ask\n"
            + contract.formatted("0")
            + "0,0,0,7,0.05";
    String trades =
        "underlying_symbol,quote_datetime,root,expiration,strike,option_type,sequence_number,exchange_id,trade_size,trade_price,trade_condition_id,canceled_trade_condition_id,best_bid,best_ask\n"
            + Stream.of(
                    "1,5,2,0.05,18,0",
                    "1,5,2,0.05,18,0",
                    "2,5,3,0.05,119,0",
                    "3,5,4,0.05,18,40",
                    "4,5,5,0.05,0,0",
                    "5,5,5,0.05,40,0")
                .map(row -> contract.formatted("1.000") + row + ",0,0.05\n")
                .collect(Collectors.joining());

    assertThat(files.events(quotes, trades)).containsExactly(ONE_SIDED, trade(null));
  }

  @Test
  void thetaDatasV2NamesStrikesInThousandths() throws IOException {
    assertThat(
            files.events(
                "root,expiration,strike,right,ms_of_day,sequence,ext_condition1,condition,size,exchange,price,date\n"
                    + "SPXW,20231024,4225500,C,34201000,1,255,18,2,5,0.05,20231023"))
        .containsExactly(trade(null));
  }

  @Test
  void oneTradeCountsOnceButEqualTradesInOneFileBothCount() throws IOException {
    String twice = "ts,symbol,price,size\n" + ("1698067801," + OSI + ",0.05,2\n").repeat(2);
    String withIds =
        "ts,symbol,price,size,id\n"
            + Stream.of("7", "7", "8")
                .map(id -> "1698067801," + OSI + ",0.05,2," + id + "\n")
                .collect(Collectors.joining());
    Path file = files.write(twice);

    assertThat(files.events(twice, twice)).hasSize(2);
    assertThat(files.events(withIds)).hasSize(2);
    try (EventFiles rows = EventFiles.open(List.of(file, file))) {
      assertThat(Stream.generate(rows::next).takeWhile(Objects::nonNull)).hasSize(2);
    }
  }

  @Test
  void aCancellationTakesTheLatestTradeLikeItFromItsOwnVenue() throws IOException {
    String rows =
        Stream.of("209,302,1", "209,303,2", "232,302,3", "201,302,4", "209,302,5", "201,302,6")
            .map(
                row ->
                    "O:"
                        + OSI
                        + ",0.05,2,"
                        + row.replaceFirst(",(\\d)$", ",169806780$1000000000")
                        + "\n")
            .collect(Collectors.joining());

    assertThat(files.events("ticker,price,size,conditions,exchange,sip_timestamp\n" + rows))
        .extracting(event -> (event.tsNanos() - START_NANOS) / SECOND)
        .containsExactly(1L, 2L);
  }

  private static Event trade(@Nullable Side restingSide) {
    return new Event.Trade(START_NANOS + SECOND, OSI, 50_000_000, 2, restingSide);
  }

  private static String thetaTrade(String condition) {
    return THETA_TRADES
        + "SPXW,2023-10-24,4225.5,CALL,2023-10-23T09:30:01,1,255,255,255,255,"
        + condition
        + ",2,5,0.05\n";
  }

  private static String polygonTrade(String conditionsAndCorrection) {
    return POLYGON_TRADES
        + "O:"
        + OSI
        + ","
        + conditionsAndCorrection
        + ",302,1,0.05,1698067801000000000,2\n";
  }
}
