package rebateadvisor.app.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Made-up files in the shapes that vendors really send. Seconds and fills are those of the ask at
 * two ticks.
 */
class DisagreeingFilesTest {
  private static final Path FAULTS = Path.of("src/test/resources/faults");
  private static final String SNAPSHOT_FLAGS =
      "--zone=Asia/Kolkata --date-order=dmy"
          + " --columns=ts=Date+Time,symbol=Ticker,bid=BuyPrice,bid_size=BuyQty,ask=SellPrice,ask_size=SellQty,price=LTP,size=LTQ";
  private static final String COMPACT_FLAGS =
      "--zone=Asia/Shanghai"
          + " --columns=ts=time,symbol=contract_code,bid=b1_p,ask=a1_p,bid_size=b1_v,ask_size=a1_v";

  @TempDir Path directory;

  static Stream<Arguments> cases() {
    return Stream.of(
        Arguments.of("expired-option", "q1 t1 q2 t2", "300.000000,30,30", "one sided +600.000 s"),
        Arguments.of(
            "trades-end-early",
            "q t",
            "900.000000,90,90",
            "0.1936(?s).*warning: the data has quotes but no trades for 5405 s"),
        Arguments.of(
            "theta-sampled", "q t", "", "warning: the quotes seem to be sampled every 1 s"),
        Arguments.of("theta-sampled", "q-tick t", "147.072000,208,208", "\\A(?s)(?!.*warning)"),
        Arguments.of(
            "clock-offset", "q t", "", "warning: 87% of the trades print outside.* 900 s late"),
        Arguments.of("theta-halt", "q t", "300.363000,30,30", "halted +200.000 s"),
        Arguments.of("databento-double-count", "d t", "300.000000,0,30", "repeated trade +30\\b"),
        Arguments.of("databento-status", "d s", "250.000000,25,25", "halted +100.000 s"),
        Arguments.of("print-outside-quote", "d", "300.000000,0,0", "outside quote +30\\b"),
        Arguments.of("cancelled-trade", "q t", "300.000000,20,20", "cancelled +20\\b"),
        Arguments.of("empty-side-sentinel", "d", "300.863000,30,30", "used +92\\b"),
        Arguments.of("fractional-lot", "q t", "300.000000,0,30", "\\A(?s)(?!.*warning)"),
        Arguments.of(
            "snapshot-rows", "d " + SNAPSHOT_FLAGS, "300.000000,30,30", "\\A(?s)(?!.*warning)"),
        Arguments.of("compact-time", "n " + COMPACT_FLAGS, "300.000000,0,0", "used +600.000 s"),
        Arguments.of("theta-trade-quote", "tq q", "300.000000,30,30", "\\A(?s)(?!.*warning)"),
        Arguments.of(
            "theta-v2", "q --data-symbol=XYZ250321C00100000", "300.000000,0,0", "used +600.000 s"),
        Arguments.of("polygon-underlying", "q t s", "300.000000,30,30", "other symbol +1\\b"));
  }

  @ParameterizedTest(name = "{0} {1}")
  @MethodSource("cases")
  void givesItsRightResult(String fault, String words, String counts, String said)
      throws IOException {
    Cli result = calibrate(fault, words, name -> FAULTS.resolve(fault).resolve(name + ".csv.gz"));

    assertThat(result.exitCode()).as(result.err()).isZero();
    assertThat(result.out() + result.err()).containsPattern(said);
    assertThat(directory.resolve("counts.csv")).content().contains(",ask,2," + counts);
  }

  /** With semicolons, decimal commas, CRLF and UTF-16, as a spreadsheet in Europe saves them. */
  @ParameterizedTest(name = "{0} {1}")
  @MethodSource("cases")
  void soDoesASpreadsheetsCopy(String fault, String words, String counts, String said)
      throws IOException {
    Cli result =
        calibrate(
            fault,
            words,
            name ->
                rewritten(
                    fault,
                    name,
                    UTF_16,
                    text ->
                        text.replace("\"12,37\"", "12")
                            .replace(',', ';')
                            .replaceAll("(?m)(?<=^|;)(\\d+)\\.(\\d+)(?=;|$)", "$1,$2")
                            .replace("\n", "\r\n")));

    assertThat(result.out() + result.err()).containsPattern(said);
    assertThat(directory.resolve("counts.csv")).content().contains(",ask,2," + counts);
  }

  @Test
  void twoVenuesUnderOneSymbolAreRefusedByName() {
    Cli result =
        calibrate(
            "tardis-two-exchanges",
            "q b t",
            name -> FAULTS.resolve("tardis-two-exchanges").resolve(name + ".csv.gz"));

    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains("bybit-options", "deribit");
  }

  @Test
  void aSweepThatMovesTheQuoteStillFills() {
    calibrate(
        "print-outside-quote",
        "d",
        name ->
            rewritten(
                "print-outside-quote",
                name,
                UTF_8,
                text ->
                    text.replaceAll(
                        "(?m)^(.*)\\.137000000Z(,.*),T,N,(.*),10,10,(.*)$",
                        "$0\n$1.237000000Z$2,C,A,$3,10,9,$4")));

    assertThat(directory.resolve("counts.csv")).content().contains(",ask,2,300.000000,30,30");
  }

  @Test
  void aDayWhoseFileOfTradesIsMissingIsLeftOut() {
    String fault = "trades-end-early";
    // The same quotes, 100,000 s earlier.
    Cli result =
        calibrate(
            fault,
            "earlier q t",
            name ->
                name.equals("earlier")
                    ? rewritten(fault, "q", UTF_8, text -> text.replace(",17411", ",17410"))
                    : FAULTS.resolve(fault).resolve(name + ".csv.gz"));

    assertThat(result.err()).contains("no trades for 12605 s");
    assertThat(directory.resolve("counts.csv")).content().contains(",ask,2,900.000000,90,90");
  }

  @Test
  void oneSampledDayAmongOthersIsNamed() {
    String fault = "theta-sampled";
    Cli result =
        calibrate(
            fault,
            "q-tick t q",
            name ->
                name.equals("q")
                    ? rewritten(fault, name, UTF_8, text -> text.replace("03-04T", "03-05T"))
                    : FAULTS.resolve(fault).resolve(name + ".csv.gz"));

    assertThat(result.err()).containsPattern("sampled every 1 s.*the day from 2025-03-05");
  }

  @Test
  void theSameTradesUnderCoarserTimesAreWarnedOf() {
    String fault = "theta-sampled";
    Cli result =
        calibrate(
            fault,
            "q-tick t cut",
            name ->
                name.equals("cut")
                    ? rewritten(
                        fault, "t", UTF_8, text -> text.replaceAll("(:\\d\\d)\\.\\d+", "$1"))
                    : FAULTS.resolve(fault).resolve(name + ".csv.gz"));

    assertThat(result.err()).contains("have the second, price and size of one in another file");
  }

  @Test
  void aVendorsFlagsAreCountedAndReported() {
    Cli result =
        calibrate(
            "databento-status",
            "d",
            name ->
                rewritten(
                    "databento-status",
                    name,
                    UTF_8,
                    text ->
                        text.replaceFirst(",194,", ",168,")
                            .replaceFirst(",194,", ",198,")
                            .replaceFirst(",194,", ",202,")));

    assertThat(result.err())
        .contains(
            "1 rows have the vendor's flag for a book",
            "1 rows have the vendor's flag for an unreliable receive time");
  }

  @Test
  void anOptionThatExpiredOnDayOneEarnsNothingOnDayTwo() {
    Path fault = FAULTS.resolve("expired-option");
    calibrate("expired-option", "q1 t1 q2 t2", name -> fault.resolve(name + ".csv.gz"));
    Cli.run("solve", directory.resolve("model.yaml"), "--out", directory.resolve("tables"));

    assertThat(
            Cli.run(
                    "explain",
                    fault.resolve("events.jsonl"),
                    "--tables",
                    directory.resolve("tables"),
                    "--maker=MM1",
                    "--from=2025-03-05T00:00Z",
                    "--to=2025-03-06T00:00Z",
                    "--format=csv")
                .out())
        .contains("XYZ250321C00100000")
        .doesNotContain("XYZ250304C00100000");
  }

  private Cli calibrate(String fault, String words, Function<String, Path> fileOf) {
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "calibrate",
                    FAULTS.resolve(fault).resolve("book.yaml"),
                    "--out=" + directory.resolve("model.yaml"),
                    "--counts=" + directory.resolve("counts.csv")),
                Arrays.stream(words.split(" ", -1))
                    .map(word -> word.startsWith("--") ? word : fileOf.apply(word)))
            .toArray());
  }

  private Path rewritten(String fault, String name, Charset charset, UnaryOperator<String> change) {
    try (InputStream in =
        new GZIPInputStream(
            Files.newInputStream(FAULTS.resolve(fault).resolve(name + ".csv.gz")))) {
      return Files.writeString(
          directory.resolve(name + ".csv"),
          change.apply(new String(in.readAllBytes(), UTF_8).replace("\r", "")),
          charset);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
