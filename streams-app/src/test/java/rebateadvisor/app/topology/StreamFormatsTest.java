package rebateadvisor.app.topology;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.formats.FormatFiles;
import rebateadvisor.app.models.Request;
import rebateadvisor.app.order.Progress;
import rebateadvisor.app.order.Waiting;
import rebateadvisor.app.store.Json;
import rebateadvisor.app.store.UnknownFormatException;
import rebateadvisor.precompute.marketdata.BadEventException;
import rebateadvisor.precompute.marketdata.EventJson;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Side;

/** Events as the first release wrote them to topics and stores. */
class StreamFormatsTest {
  static final Event.Quote USABLE = Fixtures.quote(0, FormatFiles.CALL, "1.00", "1.10");
  static final List<Event> EVENTS =
      List.of(
          new Event.Quote(
              Fixtures.nanos(0.25),
              FormatFiles.CALL,
              1_050_000_000,
              8,
              1_050_000_000,
              2.5,
              950_000_000,
              1_200_000_000),
          new Event.Trade(Fixtures.nanos(0.5), FormatFiles.CALL, 1_100_000_000, 2, Side.ASK),
          new Event.Greeks(Fixtures.nanos(1), FormatFiles.CALL, 0.53, 310.0),
          new Event.Status(Fixtures.nanos(2), FormatFiles.CALL, TradingState.HALTED),
          new Event.Underlying(Fixtures.nanos(3), FormatFiles.BOOK, 4224.1, 0.048),
          Fixtures.position(4, "Mäker", FormatFiles.CALL, -4),
          Fixtures.makerQuote(5, "MM1", FormatFiles.CALL, "1.05", "1.10"),
          new Event.Fill(
              Fixtures.nanos(6), "MM1", FormatFiles.CALL, Side.BID, 1_050_000_000, 1, "F17"));
  static final Request COMMAND =
      new Request(
          "id-1",
          FormatFiles.BOOK,
          Request.Action.APPROVE,
          "a sample",
          2_000,
          null,
          "0123456789abcdef",
          null,
          null);
  static final Progress PROGRESS =
      new Progress("rebate.market-0", 12, Fixtures.nanos(6), true, 3_000);

  @Test
  void inputEvents() {
    Collection<byte[]> stored = FormatFiles.entries("events.tsv").values();

    assertThat(stored.stream().map(EventJson::parse)).containsExactlyElementsOf(EVENTS);
    stored.forEach(
        json ->
            assertThatThrownBy(() -> EventJson.parse(FormatFiles.inFormat2(json)))
                .isInstanceOf(BadEventException.class)
                .hasMessageContainingAll("format must be at most 1", "2"));
  }

  @Test
  void recordsOnTheirWayToABook() {
    Map<String, byte[]> stored = FormatFiles.entries("by-book.tsv");

    assertThat(
            stored.values().stream()
                .filter(value -> Envelope.kindOf(value) == Envelope.EVENT)
                .map(value -> PackedEvent.unpack(Envelope.unwrap(value))))
        .containsExactlyElementsOf(EVENTS);
    assertThat(Envelope.kindOf(stored.get("command"))).isEqualTo(Envelope.COMMAND);
    assertThat(Json.read(Envelope.unwrap(stored.get("command")), Request.class)).isEqualTo(COMMAND);
    assertThat(Envelope.kindOf(stored.get("progress"))).isEqualTo(Envelope.PROGRESS);
    assertThat(Json.read(Envelope.unwrap(stored.get("progress")), Progress[].class))
        .containsExactly(PROGRESS);
    assertThatThrownBy(() -> Envelope.kindOf(new byte[] {'z'}))
        .hasMessageContaining("unknown kind 122; upgrade");
    assertThatThrownBy(
            () ->
                PackedEvent.unpack(
                    FormatFiles.withFirstByte(Envelope.unwrap(stored.get("Quote")), 0xC2)))
        .isInstanceOf(UnknownFormatException.class)
        .hasMessageContaining("a packed quote has format 2");
  }

  @Test
  void theAdviceStore() {
    KeyValueStore<String, byte[]> store = StreamReaders.latestStore();
    Map<String, byte[]> stored = FormatFiles.entries("advice-store.tsv");
    stored.forEach(store::put);

    List<AdviceStore.Kept> all = new AdviceStore(store).all();

    assertThat(all)
        .containsExactlyElementsOf(
            Stream.of(USABLE, EVENTS.get(6), EVENTS.get(5), EVENTS.get(0), EVENTS.get(3))
                .map(event -> new AdviceStore.Kept(FormatFiles.BOOK, event, 1_000))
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
                assertThatThrownBy(
                        () -> StreamReaders.readLatest(FormatFiles.withFirstByte(value, 2)))
                    .isInstanceOf(UnknownFormatException.class)
                    .hasMessageContaining("the advice store has format 2"));
  }

  @Test
  void theStoreOfWaitingEvents() {
    KeyValueStore<Bytes, byte[]> store = new InMemoryKeyValueStore("waiting");
    Map<String, byte[]> stored = FormatFiles.entries("waiting-store.tsv");
    stored.forEach((key, value) -> store.put(Bytes.wrap(key.getBytes(ISO_8859_1)), value));
    List<Waiting> all = new ArrayList<>();

    new StoredEvents(store, FormatFiles.BOOK, () -> 0).visit(0, Long.MAX_VALUE, false, all::add);

    assertThat(all)
        .isEqualTo(EVENTS.stream().map(event -> new Waiting(event.tsNanos(), event)).toList());
    stored
        .values()
        .forEach(
            value ->
                assertThatThrownBy(() -> EventBundle.entries(FormatFiles.withFirstByte(value, 2)))
                    .isInstanceOf(UnknownFormatException.class)
                    .hasMessageContaining("a waiting event has format 2"));
  }
}
