package rebateadvisor.app.advice.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static rebateadvisor.app.eventtime.stream.StreamFormatsTest.EVENTS;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.formats.FormatFiles;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.state.UnknownFormatException;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;

/** The advice store as the first release wrote it. */
public class AdviceStoreFormatTest {
  private static final Event.Quote USABLE = Fixtures.quote(0, FormatFiles.CALL, "1.00", "1.10");

  @Test
  void readsTheSampleAndRefusesANewerFormat() {
    KeyValueStore<String, byte[]> store = latestStore();
    Map<String, byte[]> stored = FormatFiles.entries("advice-store.tsv");
    stored.forEach(store::put);

    List<AdviceStore.Kept> all = new AdviceStore(store).all();

    assertThat(all)
        .containsExactlyElementsOf(
            Stream.of(USABLE, EVENTS.get(6), EVENTS.get(5), EVENTS.get(0), EVENTS.get(3))
                .map(event -> new AdviceStore.Kept(FormatFiles.BOOK, event, 1_000, false))
                .toList());
    // A changed key would leave the old entry standing beside the new one.
    EVENTS.forEach(
        event ->
            new AdviceStore(store).keep(FormatFiles.BOOK, event, EventJson.write(event), 1_000));
    assertThat(new AdviceStore(store).all()).isEqualTo(all);
    stored
        .values()
        .forEach(
            value ->
                assertThatThrownBy(() -> readLatest(FormatFiles.withFirstByte(value, 2)))
                    .isInstanceOf(UnknownFormatException.class)
                    .hasMessageContaining("the advice store has format 2"));
  }

  /** A store as this release fills it, for a new sample. */
  public static KeyValueStore<String, byte[]> sample() {
    KeyValueStore<String, byte[]> latest = latestStore();
    for (Event event : EVENTS) {
      new AdviceStore(latest)
          .keep(
              FormatFiles.BOOK,
              event,
              PackedEvent.pack(event, EventJson.write(event)).bytes(),
              1_000);
    }
    new AdviceStore(latest).keepUsable(FormatFiles.BOOK, USABLE, 1_000);
    return latest;
  }

  public static void readLatest(byte[] value) {
    AdviceStore.decode("book", value);
  }

  private static KeyValueStore<String, byte[]> latestStore() {
    KeyValueStore<String, byte[]> store =
        Stores.keyValueStoreBuilder(
                Stores.inMemoryKeyValueStore(AdviceStore.NAME), Serdes.String(), Serdes.ByteArray())
            .withLoggingDisabled()
            .build();
    store.init(new MockProcessorContext<String, byte[]>().getStateStoreContext(), store);
    return store;
  }
}
