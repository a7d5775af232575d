package rebateadvisor.app.eventtime.stream;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.formats.FormatFiles;
import rebateadvisor.app.input.BookBatches;
import rebateadvisor.app.input.EventOrigin;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.input.ordering.BufferedEvent;
import rebateadvisor.app.input.ordering.WatermarkReport;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.state.UnknownFormatException;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Side;

/** Events as the first release wrote them to topics and stores. */
public class StreamFormatsTest {
  public static final List<Event> EVENTS =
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
  static final ModelCommand COMMAND =
      new ModelCommand(
          "id-1",
          FormatFiles.BOOK,
          ModelCommand.Action.APPROVE,
          "a sample",
          2_000,
          null,
          "0123456789abcdef",
          null,
          null,
          null,
          null);
  static final WatermarkReport WATERMARK =
      new WatermarkReport(4_000, 3_000, Fixtures.nanos(6), "rebate.market-0");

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
  void aBatchOfEvents() {
    byte[] stored = FormatFiles.entries("../4/batch.tsv").get("batch");
    assertThat(ByBookTopic.write(batch())).isEqualTo(stored);
    assertThat(ByBookTopic.write(ByBookTopic.read(stored))).isEqualTo(stored);

    byte[] ofOneRecord = FormatFiles.entries("../3/batch.tsv").get("batch");
    assertThat(((BookMessage.OfEvents) ByBookTopic.read(ofOneRecord)).events())
        .allMatch(each -> each.laterMillis() == 0 && each.laterOffsets() == 0)
        .map(each -> each.packed().event())
        .isEqualTo(EVENTS);
  }

  static BookMessage batch() {
    return new BookMessage.OfEvents(
        IntStream.range(0, EVENTS.size())
            .mapToObj(
                index ->
                    new BookBatches.Batched(PackedEvent.of(EVENTS.get(index)), -10L * index, index))
            .toList(),
        new EventOrigin(1, 2));
  }

  @Test
  void recordsOnTheirWayToABook() {
    Map<String, byte[]> stored = FormatFiles.entries("by-book.tsv");

    assertThat(
            stored.values().stream()
                .map(ByBookTopic::read)
                .filter(BookMessage.OfEvents.class::isInstance)
                .map(message -> ((BookMessage.OfEvents) message).events().get(0).packed().event()))
        .containsExactlyElementsOf(EVENTS);
    assertThat(ByBookTopic.read(stored.get("command")))
        .isEqualTo(new BookMessage.OfCommand(COMMAND));
    assertThat(ByBookTopic.read(stored.get("progress"))).isEqualTo(new BookMessage.Obsolete());
    stored.putAll(FormatFiles.entries("../2/by-book.tsv"));
    assertThat(ByBookTopic.read(stored.get("watermark")))
        .isEqualTo(new BookMessage.OfWatermark(WATERMARK));
    stored.putAll(FormatFiles.entries("../3/by-book.tsv"));
    assertThat(((BookMessage.ToPark) ByBookTopic.read(stored.get("to park"))).packed().event())
        .isEqualTo(EVENTS.get(0));
    BookMessage.OfEvents listing =
        (BookMessage.OfEvents) ByBookTopic.read(stored.get("listing with origin"));
    assertThat(listing.origin()).isEqualTo(new EventOrigin(3, 256));
    assertThat(listing.events().get(0).packed().event())
        .isEqualTo(new Event.Listing(Fixtures.nanos(0), "B", "S", 0.5, null));
    stored.remove("progress");
    stored
        .values()
        .forEach(value -> assertThat(ByBookTopic.write(ByBookTopic.read(value))).isEqualTo(value));
    assertThatThrownBy(() -> ByBookTopic.read(new byte[] {'z'}))
        .hasMessageContaining("unknown kind 122; upgrade");
    byte[] newerQuote = stored.get("Quote").clone();
    newerQuote[1] = (byte) 0xC2;
    assertThatThrownBy(() -> ByBookTopic.read(newerQuote))
        .isInstanceOf(UnknownFormatException.class)
        .hasMessageContaining("a packed quote has format 2");
  }

  @Test
  void theStoreOfWaitingEvents() {
    KeyValueStore<Bytes, byte[]> store = new InMemoryKeyValueStore("waiting");
    Map<String, byte[]> stored = FormatFiles.entries("waiting-store.tsv");
    stored.forEach((key, value) -> store.put(Bytes.wrap(key.getBytes(ISO_8859_1)), value));
    List<BufferedEvent> all = new ArrayList<>();

    KafkaEventBuffer buffer =
        new KafkaEventBuffer(store, FormatFiles.BOOK, () -> 0, new AtomicLong());
    buffer.open(left -> {});
    buffer.visit(0, Long.MAX_VALUE, false, all::add);

    assertThat(all)
        .isEqualTo(
            EVENTS.stream().map(event -> new BufferedEvent(event.tsNanos(), event)).toList());
    stored
        .values()
        .forEach(
            value ->
                assertThatThrownBy(() -> EventBundle.entries(FormatFiles.withFirstByte(value, 2)))
                    .isInstanceOf(UnknownFormatException.class)
                    .hasMessageContaining("a waiting event has format 2"));
  }
}
