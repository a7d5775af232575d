package rebateadvisor.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Side;

class CalibrateCommandTest {
  private static final long START_SECONDS = 1_698_067_800;
  private static final String BOOK =
      """
      book: TEST
      tick: 0.05
      spread_levels: 2
      options: [{symbol: A, delta: 0.5}]
      maker:
        horizon_seconds: 5
        delta: {limit: 3, running_penalty: 0.05, terminal_penalty: 0.05}
        max_take: 2
        take_rate: 1
      fees: {per_contract: 0.001, per_order: 0.00001}
      rebate: {target_rate: [0, 0.001]}
      """;

  @TempDir Path directory;

  @Test
  void writesAModelThatSolvesAndTheRawCounts() throws IOException {
    Cli run =
        calibrate(
            List.of(
                quote(0, "1.10"),
                START_SECONDS + 2 + ",A,trade,,,,,1.10,6,",
                START_SECONDS + 3 + ",B,trade,,,,,1.10,6,",
                quote(4, "1.05"),
                quote(5, "1.05")));

    assertThat(run.exitCode()).isZero();
    assertThat(counts())
        .containsExactly(
            "symbol,side,spread_ticks,seconds,touch_fills,improve_fills",
            "A,bid,1,1.000000,0,0",
            "A,bid,2,4.000000,0,0",
            "A,ask,1,1.000000,0,0",
            "A,ask,2,4.000000,1,1");
    assertThat(run.out())
        .containsPattern("other symbol +1\n")
        .containsPattern("used +5.000 s +100.0%");
    Model model = ModelFile.read(directory.resolve("model.yaml"));
    assertThat(run.out()).contains(ModelVersion.of(model));
    assertThat(RebateDesigner.design(model, 1).summary().offTargetNodes()).isZero();
  }

  @Test
  void aVendorsIrregularTradesAreCountedForTheBookOnly() throws IOException {
    Path book = Files.writeString(directory.resolve("book.yaml"), BOOK);
    Path quotes =
        Files.writeString(
            directory.resolve("quotes.csv"),
            """
            ticker,ask_price,ask_size,bid_price,bid_size,sip_timestamp
            A,1.10,5,1.05,5,1698067860000000000
            A,1.10,5,1.00,5,1698067800000000000
            """);
    Path trades =
        Files.writeString(
            directory.resolve("trades.csv"),
            """
            ticker,conditions,price,sip_timestamp,size
            A,209,1.10,1698067801000000000,1
            A,227,1.10,1698067802000000000,1
            B,227,1.10,1698067802000000000,1
            """);

    Cli run =
        Cli.run(
            "calibrate",
            book.toString(),
            quotes.toString(),
            trades.toString(),
            "--out",
            directory.resolve("model.yaml").toString());

    assertThat(run.out())
        .containsPattern("auction +1\n")
        .containsPattern("other symbol +1\n")
        .contains("Trades: 1 used")
        .containsPattern("used +60.000 s");
    assertThat(Cli.run("calibrate", book, trades, "--out", directory.resolve("model.yaml")).err())
        .contains("has only their trades");
  }

  @Test
  void rowsWithinTheGracePeriodAreSortedAndLaterOnesReported() throws IOException {
    List<String> rows =
        List.of(quote(5, "1.05"), quote(0, "1.10"), quote(5, "1.05"), quote(6, "1.05"));

    calibrate(rows);
    assertThat(counts()).contains("A,bid,1,1.000000,0,0", "A,bid,2,5.000000,0,0");

    assertThat(calibrate(rows, "--grace-seconds", "1").out())
        .containsPattern("late +1  first at .*line 3");
    assertThat(counts()).contains("A,bid,1,1.000000,0,0", "A,bid,2,0.000000,0,0");
  }

  @Test
  void oneQuoteStampedADayAheadDoesNotMakeTheRestLate() throws IOException {
    List<String> rows = new ArrayList<>(List.of(quote(86_400, "1.10")));
    IntStream.range(0, 10).forEach(second -> rows.add(quote(second, "1.05")));

    Cli run = calibrate(rows);

    assertThat(run.out()).containsPattern("ahead +1 ").containsPattern("late +0");
    assertThat(counts()).contains("A,bid,1,9.000000,0,0");
    assertThat(run.err()).contains("NO USABLE TRADES");
  }

  @Test
  void dataThatWouldGiveAWrongModelIsRefusedWithTheCause() throws IOException {
    assertRefused(
        calibrate(IntStream.range(0, 200).mapToObj(i -> quote(i % 100, "1.05")).toList()),
        "line 102: rows must be in time order");
    assertRefused(
        calibrate(List.of(quote(0, "1.01"), quote(1, "1.02"), quote(2, "1.05"))),
        "check the book's tick");
    assertRefused(calibrate(List.of(quote(0, "1.05").replace('A', 'B'))), "such as \"B\"");
    assertRefused(
        calibrate(List.of(quote(0, "1.00"), quote(9, "1.00"))), "A was locked for 9.000 s");
    assertRefused(
        calibrate(List.of(quote(0, "1.05"), quote(9, "1.05")), "--max-gap-seconds", "8"),
        "further apart");
    assertRefused(
        calibrate(List.of(quote(0, "1.05"), quote(1, "-1"))), "data.csv, line 3: ask must");
  }

  @Test
  void warnsOfASymbolThatIsNearlyTheBooks() throws IOException {
    Cli run =
        calibrate(List.of(quote(0, "1.05"), quote(1, "1.10").replace('A', 'a'), quote(2, "1.05")));

    assertThat(run.err()).contains("line 3: \"a\" looks like a symbol of the book");
  }

  @Test
  void neverOverwritesTheData() throws IOException {
    Path data = Files.writeString(directory.resolve("data.csv"), "precious");

    assertRefused(Cli.run("calibrate", "book.yaml", data, "--out", data), "would overwrite");
    assertThat(data).hasContent("precious");
  }

  @Test
  void takesTheMakersOutOfTheFeedAndCountsEachOfTheirFillsOnce() throws IOException {
    Path book = Files.writeString(directory.resolve("book.yaml"), BOOK);
    Path quotes =
        Files.writeString(
            directory.resolve("quotes.csv"),
            """
            ts,symbol,type,bid,bid_size,ask,ask_size,next_bid
            1698067800,A,quote,1.05,1,1.10,5,1.00
            1698067812,A,quote,1.05,1,1.10,5,1.00
            """);
    Path makers =
        Files.writeString(
            directory.resolve("makers.jsonl"),
            """
            {"type":"maker_quote","ts":1698067802,"maker":"M","symbol":"A","bid":1.05,"bid_size":1}
            {"type":"fill","ts":1698067804,"maker":"M","symbol":"A","side":"bid","price":1.05,"size":1,"id":"1"}
            {"type":"fill","ts":1698067805,"maker":"M","symbol":"A","side":"bid","price":1.05,"size":1,"id":"1"}
            {"type":"fill","ts":1698067807,"maker":"M","symbol":"A","side":"bid","price":1.05,"size":1,"id":"2"}
            """);
    Path out = directory.resolve("model.yaml");

    assertRefused(
        Cli.run("calibrate", book, quotes, "--out", out, "--min-direct-fills=0"),
        "must be 1 or more");
    Cli asIs = Cli.run("calibrate", book, quotes, makers, "--out", out, "--min-direct-fills=2");
    assertThat(ModelFile.read(out).fillRate(new Cell(0, Side.BID, 1)))
        .isEqualTo(new FillRate(0.2, 0.2));
    Cli ambient =
        Cli.run(
            "calibrate",
            book,
            quotes,
            makers,
            "--out",
            out,
            "--min-direct-fills=2",
            "--feed-includes-makers");

    Model model = ModelFile.read(out);
    assertThat(model.fillRate(new Cell(0, Side.BID, 1))).isEqualTo(new FillRate(0, 0));
    assertThat(model.fillRate(new Cell(0, Side.BID, 2))).isEqualTo(new FillRate(0, 0.2));
    assertThat(out).content().contains("source: [proxy, direct]", "fills: [0, 2]");
    assertThat(asIs.out()).containsPattern("repeated fill +1\n");
    assertThat(ambient.out())
        .contains(
            ModelVersion.of(model),
            "Makers' fills: 2 used",
            "1 from the makers' own fills",
            "2  0.2000*");

    Files.writeString(out, Files.readString(out).replaceAll(".*proxy_rate.*", ""));
    assertThatThrownBy(() -> ModelFile.read(out)).hasMessageContaining("proxy_rate");
  }

  private void assertRefused(Cli run, String cause) {
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
    assertThat(directory.resolve("model.yaml")).doesNotExist();
  }

  private static String quote(int second, String ask) {
    return START_SECONDS + second + ",A,quote,1.00,5," + ask + ",5,,,";
  }

  private List<String> counts() throws IOException {
    return Files.readAllLines(directory.resolve("counts.csv"));
  }

  private Cli calibrate(List<String> rows, String... flags) throws IOException {
    Path book = Files.writeString(directory.resolve("book.yaml"), BOOK);
    Path data =
        Files.writeString(
            directory.resolve("data.csv"),
            "ts,symbol,type,bid,bid_size,ask,ask_size,price,size,aggressor\n"
                + String.join("\n", rows));
    Stream<Object> args =
        Stream.of(
            "calibrate",
            book,
            data,
            "--out",
            directory.resolve("model.yaml"),
            "--counts",
            directory.resolve("counts.csv"));
    return Cli.run(Stream.concat(args, Stream.of(flags)).toArray());
  }
}
