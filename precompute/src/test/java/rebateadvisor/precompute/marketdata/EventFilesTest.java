package rebateadvisor.precompute.marketdata;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.marketdata.rows.EventRow;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Side;

class EventFilesTest {
  private static final String HEADER =
      "ts,symbol,type,bid,bid_size,ask,ask_size,price,size,aggressor\n";
  private static final String ROWS =
      "1698067800,A,quote,1.10,5,1.15,7,,,\n1698067802,A,trade,,,,,1.15,2,buy\n";
  private static final List<Event> EVENTS =
      List.of(
          new Event.Quote(1_698_067_800_000_000_000L, "A", 1_100_000_000, 5, 1_150_000_000, 7),
          new Event.Trade(1_698_067_802_000_000_000L, "A", 1_150_000_000, 2, Side.ASK));

  @TempDir Path directory;

  static Stream<byte[]> savedForms() throws IOException {
    String csv = HEADER + ROWS;
    Stream<byte[]> encoded =
        Stream.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")
            .map(name -> ("\uFEFF" + csv).getBytes(Charset.forName(name)));
    Stream<byte[]> laidOut =
        Stream.of(
                csv.replace("\n", "\r\n"),
                csv.replace("\n", "\r"),
                csv.replace(',', ';'),
                csv.replace(',', ';').replace('.', ','),
                csv.replace(",", " , "),
                csv.toUpperCase(Locale.ROOT),
                "Monday's quotes\n\n" + csv + ",,,,,,,,,\n" + HEADER)
            .map(text -> text.getBytes(UTF_8));
    return Stream.of(
            encoded,
            laidOut,
            Stream.of(
                gzip(csv),
                Zstd.compress(csv.getBytes(UTF_8)),
                csv.getBytes(StandardCharsets.UTF_16LE)))
        .flatMap(forms -> forms);
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("savedForms")
  void aFileReadsTheSameHoweverItWasSaved(byte[] content) throws IOException {
    assertThat(events(Files.write(directory.resolve("data"), content))).isEqualTo(EVENTS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1698067803,A,quote,abc,5,1.15,7,,,|line 4: bid must be a number, but is \"abc\"",
        "1698067803,A,quote,\"1,10\",5,1.15,7,,,|line 4: bid must be a number with a decimal point",
        "1698067803,A,quote,1,10,5,1,15,7,,,9|line 4: a row must have the header's 10 cells, but"
            + " has 12",
        "1698067803,A,quote,1.10,5,1.15,7|line 4: a row must have the header's 10 cells, but has 7",
        "1698067803,A,trade,,,,,1.15,2,both|line 4: aggressor must be buy, sell or empty"
      })
  void aMalformedRowIsRefusedByFileLineRuleAndValue(String row, String message) throws IOException {
    Path file = Files.writeString(directory.resolve("data.csv"), HEADER + ROWS + row);

    assertThatThrownBy(() -> events(file))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(file + ", " + message);
  }

  @Test
  void anUnreadableFileIsRefusedWithTheCause() throws IOException {
    byte[] whole = gzip(HEADER + ROWS.repeat(5000));
    Path cut = Files.write(directory.resolve("cut.gz"), Arrays.copyOf(whole, whole.length - 20));
    byte[] zstd = Zstd.compress((HEADER + ROWS.repeat(5000)).getBytes(UTF_8));
    Path cutZstd = Files.write(directory.resolve("cut.zst"), Arrays.copyOf(zstd, zstd.length - 5));
    Path latin =
        Files.writeString(
            directory.resolve("latin.csv"), "café\n" + HEADER, StandardCharsets.ISO_8859_1);
    Path other = Files.writeString(directory.resolve("other.csv"), "time,ticker\n");

    assertThatThrownBy(() -> events(cut))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("cut short");
    assertThatThrownBy(() -> events(cutZstd)).hasMessageContaining("cut short");
    assertThatThrownBy(() -> events(latin)).hasMessageContaining("save it as UTF-8");
    assertThatThrownBy(() -> events(other)).hasMessageContaining("CSV with the header");
    assertThatThrownBy(() -> events(directory.resolve("absent")))
        .hasMessageContaining("no such file");
  }

  @Test
  void filesMergeByTimeAndAJsonLineIsKeptAsItStands() throws IOException {
    String status =
        "{\"type\":\"status\", \"ts\":1698067801,\"symbol\":\"A\",\"state\":\"open\",\"x\":1}";
    Path csv = Files.writeString(directory.resolve("a.csv"), HEADER + ROWS);
    Path json = Files.writeString(directory.resolve("b"), status + "\n\n{oops\n");

    List<EventRow> rows = rows(csv, json);

    assertThat(rows)
        .extracting(row -> new String(row.toJson(), UTF_8))
        .containsExactly(
            new String(EventJson.write(EVENTS.get(0)), UTF_8),
            status,
            "{oops",
            new String(EventJson.write(EVENTS.get(1)), UTF_8));
    assertThatThrownBy(rows.get(2)::requireEvent).hasMessageStartingWith(json + ", line 3");
  }

  @Test
  void aRowOfEndlessCellsIsRefused() throws IOException {
    Path file =
        Files.writeString(directory.resolve("day.csv"), HEADER + ROWS + "1,".repeat(20_000));

    assertThatThrownBy(() -> rows(file))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("line 3: the next row must be CSV of at most");
  }

  private static List<Event> events(Path file) {
    return rows(file).stream().map(EventRow::requireEvent).toList();
  }

  private static List<EventRow> rows(Path... files) {
    try (EventFiles events = EventFiles.open(List.of(files))) {
      return Stream.generate(events::next).takeWhile(Objects::nonNull).toList();
    }
  }

  private static byte[] gzip(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  @Test
  void aParquetFileIsRefusedWithACommandInWhichItsNameStaysText(@TempDir Path folder)
      throws IOException {
    Path file = Files.writeString(folder.resolve("it's $(x).parquet"), "PAR1");

    assertThatThrownBy(() -> EventFiles.open(List.of(file)))
        .hasMessageContainingAll("pyarrow", "/it'\\''s $(x).parquet' > converted.csv");
  }
}
