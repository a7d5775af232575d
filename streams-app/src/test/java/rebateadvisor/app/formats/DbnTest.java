package rebateadvisor.app.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.precompute.marketdata.rows.EventRow;
import rebateadvisor.precompute.marketdata.rows.ReadOptions;
import rebateadvisor.precompute.survey.ListingFile;
import rebateadvisor.precompute.survey.Series;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Contract;
import rebateadvisor.solver.model.Side;

class DbnTest {
  private static final String OPTION = "SPXW231024C04225000";
  private static final long NANOS = MadeUpDbn.NANOS;

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void readsEachVersionPlainOrCompressedWithTheDaysSymbols(int version) throws IOException {
    List<Event> expected =
        List.of(
            new Event.Quote(NANOS, OPTION, 0, 0, 12_330_000_000L, 5),
            new Event.Trade(NANOS + 1, OPTION, 12_330_000_000L, 2, Side.ASK),
            new Event.Status(NANOS + 2, OPTION, TradingState.HALTED),
            new Event.Quote(
                Fixtures.nanos(86_400), OPTION, 12_300_000_000L, 8, 12_330_000_000L, 5));

    assertThat(events(MadeUpDbn.sample(version))).isEqualTo(expected);
    assertThat(events(Zstd.compress(MadeUpDbn.sample(version)))).isEqualTo(expected);
  }

  @Test
  void anotherVenuesRecordsAreLeftOut() throws IOException {
    Path file =
        write(
            new MadeUpDbn(3, 1, true)
                .book(1, 9, NANOS, 'A', 1, 2)
                .book(1, 9, NANOS, 'T', 1, 2)
                .bytes());
    for (String venue : List.of("1", "2")) {
      try (EventFiles rows =
          EventFiles.open(
              List.of(file),
              new ReadOptions(null, null, null, Map.of(), false, venue),
              bytes -> {})) {
        assertThat(Stream.generate(rows::next).takeWhile(Objects::nonNull))
            .hasSize(venue.equals("1") ? 2 : 0);
      }
    }
  }

  @Test
  void aFileLongerThanTheBufferLosesNoRecord() throws IOException {
    MadeUpDbn file = new MadeUpDbn(3, 1, true);
    IntStream.range(0, 5_000).forEach(step -> file.book(1, 9, NANOS + step, 'A', 1, 2));

    assertThat(events(file.bytes()))
        .extracting(Event::tsNanos)
        .isEqualTo(LongStream.range(NANOS, NANOS + 5_000).boxed().toList());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void definitionsNameInstrumentsAndServeAsAListing(int version) throws IOException {
    byte[] definitions = new MadeUpDbn(version, 9, false).definition(7).bytes();
    byte[] unnamed = new MadeUpDbn(version, 1, false).book(1, 7, NANOS, 'A', 1, 2).bytes();

    assertThatThrownBy(() -> events(unnamed))
        .hasMessageContaining("record 1: instrument_id must have a symbol");
    assertThat(events(unnamed, definitions))
        .containsExactly(new Event.Quote(NANOS, OPTION, 1, 8, 2, 5));
    assertThat(ListingFile.read(write(definitions)))
        .containsExactly(
            Map.entry(
                OPTION,
                new Series(
                    OPTION,
                    "SPX",
                    Contract.Type.CALL,
                    4225,
                    Timestamps.parse("2023-10-24T16:00:00-04:00"),
                    false)));
  }

  @Test
  void aCompressedFileCutAnywhereButBetweenItsFramesIsRefused() throws IOException {
    byte[] whole = MadeUpDbn.sample(3);
    byte[] first = Zstd.compress(Arrays.copyOf(whole, whole.length - 80));
    byte[] second = Zstd.compress(Arrays.copyOfRange(whole, whole.length - 80, whole.length));
    byte[] both = ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();

    assertThat(events(both)).hasSize(4);
    IntStream.range(4, both.length)
        .filter(length -> length != first.length)
        .forEach(
            length ->
                assertThatThrownBy(() -> events(Arrays.copyOf(both, length)))
                    .hasMessageContaining("damaged or cut short"));
  }

  @Test
  void aRecordOfAnotherTypeOrLengthIsRefused() {
    byte[] longer = MadeUpDbn.sample(3);
    longer[longer.length - 200] = 30;

    assertThatThrownBy(
            () -> events(new MadeUpDbn(3, 1, true).book(0x55, 9, NANOS, 'A', 1, 2).bytes()))
        .hasMessageContaining("rtype must be that of the schema mbp-1");
    assertThatThrownBy(() -> events(longer))
        .hasMessageContaining("record 2: the DBN record is damaged");
  }

  @Test
  void refusesByNameWhatItDoesNotRead() {
    byte[] whole = MadeUpDbn.sample(3);
    byte[] huge = whole.clone();
    huge[7] = 0x7F;

    assertThatThrownBy(() -> events(new MadeUpDbn(3, 15, false).bytes()))
        .hasMessageContaining("but has cbbo-1s");
    assertThatThrownBy(() -> events(new MadeUpDbn(4, 1, false).bytes()))
        .hasMessageContaining("is of version 4");
    assertThatThrownBy(() -> events(huge))
        .hasMessageContaining("header of at most 268435456 bytes");
    assertThatThrownBy(() -> events(Arrays.copyOf(whole, 200)))
        .hasMessageContaining("header that is damaged or cut short");
    assertThatThrownBy(() -> events(Arrays.copyOf(whole, whole.length - 1)))
        .hasMessageContaining("record 4: the DBN record is damaged or cut short");
  }

  private List<Event> events(byte[]... contents) throws IOException {
    List<Path> files = new ArrayList<>();
    for (byte[] content : contents) {
      files.add(write(content));
    }
    try (EventFiles rows = EventFiles.open(files)) {
      return Stream.generate(rows::next)
          .takeWhile(Objects::nonNull)
          .map(EventRow::requireEvent)
          .toList();
    }
  }

  private Path write(byte[] content) throws IOException {
    return Files.write(Files.createTempFile(directory, "data", ".dbn"), content);
  }
}
