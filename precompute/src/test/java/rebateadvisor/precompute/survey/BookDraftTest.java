package rebateadvisor.precompute.survey;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.solver.model.Numerics;

/**
 * Untidy data of a simulated chain with strikes of 95, 100 and 105. Its prices and deltas are
 * Black's at a volatility of 40% and 30 days, worked out apart from the product.
 */
class BookDraftTest {
  private static final long OPEN_SECONDS = Instant.parse("2023-10-25T13:30:00Z").getEpochSecond();
  private static final int DAY = 86_400;

  /** By strike, the calls' prices and deltas. */
  private record Market(int forward, List<Double> prices, List<Double> deltas) {}

  private static final Market AT_100 =
      new Market(100, List.of(7.40, 4.57, 2.60), List.of(0.69, 0.52, 0.36));
  private static final Market AT_108 =
      new Market(108, List.of(13.77, 9.79, 6.52), List.of(0.88, 0.77, 0.62));

  @TempDir Path directory;
  private final List<String> rows = new ArrayList<>();
  private final Map<String, String> leftOut = new TreeMap<>();
  private Map<String, Series> listing = Map.of();

  private static BiFunction<Character, Integer, String> osi(String rootAndExpiry) {
    return (right, strike) -> "%s%s%05d000".formatted(rootAndExpiry, right, strike);
  }

  private static String deribit(char right, int strike) {
    return "BTC-24NOV23-" + strike + "-" + right;
  }

  private void row(int second, String cells) {
    rows.add((OPEN_SECONDS + second) + "," + cells);
  }

  /** A quote and a trade of each option every minute. */
  private void chain(
      BiFunction<Character, Integer, String> symbolOf,
      String rights,
      Market market,
      int fromSecond,
      int minutes) {
    for (int second = fromSecond; second < fromSecond + 60 * minutes; second += 60) {
      for (int side = 0; side < rights.length(); side++) {
        char right = rights.charAt(side);
        for (int index = 0; index < 3; index++) {
          int strike = 95 + 5 * index;
          String symbol = symbolOf.apply(right, strike);
          long cents =
              Math.round(
                  100 * (market.prices.get(index) - (right == 'C' ? 0 : market.forward - strike)));
          int places = symbol.startsWith("BTC") ? 4 : 2;
          BigDecimal ask = BigDecimal.valueOf(cents + 2, places);
          row(
              second,
              "%s,quote,%s,5,%s,5,,".formatted(symbol, BigDecimal.valueOf(cents - 2, places), ask));
          row(second, "%s,trade,,,,,%s,1".formatted(symbol, ask));
        }
      }
    }
  }

  private List<BookDraft> drafts(String... underlyings) throws IOException {
    rows.sort(Comparator.comparing(row -> row.substring(0, row.indexOf(','))));
    return draftsAsWritten(underlyings);
  }

  private List<BookDraft> draftsAsWritten(String... underlyings) throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("data.csv"),
            "ts,symbol,type,bid,bid_size,ask,ask_size,price,size\n" + String.join("\n", rows));
    try (EventFiles files = EventFiles.open(List.of(file))) {
      return BookDraft.of(
          MarketSurvey.of(files, listing),
          new BookDraft.Choice(Set.of(underlyings), 50, 10, 50, null),
          leftOut::put);
    }
  }

  private static void assertCalls(
      BookDraft draft, BiFunction<Character, Integer, String> symbolOf, Market market) {
    for (int index = 0; index < 3; index++) {
      assertThat(draft.deltas().get(symbolOf.apply('C', 95 + 5 * index)).doubleValue())
          .isCloseTo(market.deltas.get(index), within(0.011));
    }
  }

  private void list(String... lines) throws IOException {
    listing =
        ListingFile.read(
            Files.writeString(
                directory.resolve("listing.csv"),
                "Symbol;Underlying;Right;Strike;Expiry\r\n" + String.join("\r\n", lines),
                UTF_16));
  }

  private void listChain(
      BiFunction<Character, Integer, String> symbolOf, String rights, int strikeTimes)
      throws IOException {
    List<String> lines = new ArrayList<>();
    for (int strike = 95; strike <= 105; strike += 5) {
      for (int side = 0; side < 2; side++) {
        lines.add(
            "%s;코스피 200;%s;%s;2023-11-24"
                .formatted(
                    symbolOf.apply("CP".charAt(side), strike),
                    rights.charAt(side),
                    strike * strikeTimes));
      }
    }
    list(lines.toArray(String[]::new));
  }

  @Test
  void deltasAreOfEachUnderlyingsLastDayAndExpiredSeriesAreLeftOut() throws IOException {
    chain(osi("ABC231124"), "CP", AT_100, -DAY, 60);
    chain(osi("XYZ231024"), "CP", AT_100, -DAY, 60);
    chain(osi("XYZ231124"), "CP", AT_100, -DAY, 180);
    chain(osi("XYZ231124"), "CP", AT_108, 0, 60);
    row(DAY / 2, "XYZ231124C00100000,quote,1,5,20,5,,");

    List<BookDraft> drafts = drafts();

    assertCalls(drafts.get(0), osi("ABC231124"), AT_100);
    assertCalls(drafts.get(1), osi("XYZ231124"), AT_108);
    assertThat(leftOut)
        .hasSize(6)
        .containsEntry("XYZ231024C00100000", "expired before the data ends");
  }

  @Test
  void staleQuotesDoNotSetTheForward() throws IOException {
    chain(osi("XYZ231124"), "CP", AT_100, 0, 50);
    chain(osi("XYZ231124"), "CP", AT_108, 3_000, 300);
    rows.removeIf(
        row ->
            row.matches(".*P0010.*")
                && Long.parseLong(row.split(",", -1)[0]) >= OPEN_SECONDS + 3_000);

    assertCalls(drafts().get(0), osi("XYZ231124"), AT_108);
    assertThat(leftOut).containsOnlyKeys("XYZ231124P00100000", "XYZ231124P00105000");
    assertThat(leftOut.values()).allMatch(why -> why.startsWith("no fresh quote"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"XYZ,quote,107.99,5,108.01,5,,", "XYZ,quote,108,1,108,1,,", "XYZ,trade,,,,,108,1"})
  void callsAloneTakeTheUnderlyingsPrice(String price) throws IOException {
    chain(osi("XYZ231124"), "C", AT_108, 0, 60);
    assertThat(drafts()).isEmpty();
    assertThat(leftOut.values()).hasSize(3).allMatch(why -> why.startsWith("no forward"));
    leftOut.clear();
    for (int second = 0; second < 3_600; second += 60) {
      row(second, price);
    }

    assertCalls(drafts().get(0), osi("XYZ231124"), AT_108);
    assertThat(leftOut).isEqualTo(Map.of("XYZ", "an underlying, not an option"));
  }

  @Test
  void deribitsPerpetualStandsForTheCoin() throws IOException {
    chain(BookDraftTest::deribit, "C", AT_100, 0, 60);
    for (int second = 0; second < 3_600; second += 60) {
      row(second, "BTC-PERPETUAL,quote,99.99,5,100.01,5,,");
    }

    assertCalls(drafts().get(0), BookDraftTest::deribit, AT_100);
  }

  @Test
  void aListedDeribitOptionIsStillPricedInTheCoin() throws IOException {
    chain(BookDraftTest::deribit, "CP", AT_100, 0, 60);
    listChain(BookDraftTest::deribit, "CP", 1);

    BookDraft draft = drafts().get(0);

    assertCalls(draft, BookDraftTest::deribit, AT_100);
    assertThat(draft.book(5).name()).isEqualTo("코스피 200");
  }

  @ParameterizedTest
  @CsvSource({"PC, 1", "CP, 100"})
  void aListingThatThePricesContradictGivesNoDelta(String rights, int strikeTimes)
      throws IOException {
    chain(osi("XYZ231124"), "CP", AT_100, 0, 60);
    listChain(osi("XYZ231124"), rights, strikeTimes);

    assertThat(drafts()).isEmpty();
    assertThat(leftOut.values()).hasSize(6).allMatch(why -> why.contains("check the rights"));
  }

  @Test
  void anAdjustedSeriesIsTakenOnlyByName() throws IOException {
    chain(osi("XYZ231124"), "CP", AT_100, 0, 60);
    chain(osi("XYZ1231124"), "CP", AT_108, 0, 60);

    assertThat(drafts()).extracting(BookDraft::underlying).containsExactly("XYZ");
    assertThat(leftOut.values()).hasSize(6).allMatch(why -> why.contains("adjusted"));
    assertCalls(drafts("XYZ1").get(0), osi("XYZ1231124"), AT_108);
    assertThatThrownBy(() -> drafts("XYZ", "XZY"))
        .hasMessageContainingAll("--underlying", "XYZ1", "XZY");
  }

  @Test
  void anOptionThatIsOnlyCrossedOrOneSidedIsReported() throws IOException {
    row(0, "XYZ231124C00090000,quote,11,5,10,5,,");
    row(0, "XYZ231124C00150000,quote,0,0,0.05,5,,");

    assertThat(drafts()).isEmpty();
    assertThat(leftOut.values()).hasSize(2).allMatch(why -> why.contains("two-sided quotes"));
  }

  @Test
  void quotesAloneAskForTheTrades() throws IOException {
    chain(osi("XYZ231124"), "CP", AT_100, 0, 60);
    rows.removeIf(row -> row.contains("trade"));

    assertThat(drafts()).isEmpty();
    assertThat(leftOut.values()).hasSize(6).allMatch(why -> why.endsWith("add the file of trades"));
  }

  @Test
  void aFileGroupedBySymbolAsksForASort() throws IOException {
    chain(osi("XYZ231124"), "CP", AT_100, 0, 300);
    rows.sort(Comparator.comparing(row -> row.split(",", -1)[1]));

    assertThat(draftsAsWritten()).isEmpty();
    assertThat(leftOut.values()).hasSize(6).allMatch(why -> why.contains("--sort"));
  }

  @Test
  void aFewOptionsAreAveragedAsTheJointMethodWouldTakeMinutes() throws IOException {
    chain(osi("XYZ231124"), "CP", AT_100, 0, 60);

    Numerics numerics = drafts().get(0).book(5).numerics();

    assertThat(numerics.method()).isEqualTo(Numerics.Method.AVERAGED);
    assertThat(numerics.averagingAllowance()).isEqualTo(Numerics.USUAL_ALLOWANCE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2023-11-24",
        "24.11.2023",
        "11/24/2023",
        "24-Nov-2023",
        "20231124",
        "2023-11-25T09:00+09:00",
        "1700870400"
      })
  void aListingIsReadAsASpreadsheetSavesIt(String expiry) throws IOException {
    list("A;XYZ;Call;217,5;" + expiry);

    assertThat(listing.get("A").strike()).isEqualTo(217.5);
    assertThat(Instant.EPOCH.plusNanos(listing.get("A").expiryNanos()))
        .isEqualTo("2023-11-25T00:00:00Z");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "A;XYZ;C;4,225;2023-11-24 # strike",
        "A;XYZ;C;100;3/10/2011 # expiry",
        "A;XYZ;C;100;45254 # expiry",
        "A;X|Z;C;100;2023-11-24 # underlying"
      })
  void whatAListingLeavesInDoubtIsRefused(String line, String column) {
    assertThatThrownBy(() -> list(line)).hasMessageContaining("line 2: " + column + " must");
  }
}
