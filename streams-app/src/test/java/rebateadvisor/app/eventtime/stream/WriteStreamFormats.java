package rebateadvisor.app.eventtime.stream;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.advice.stream.AdviceStoreFormatTest;
import rebateadvisor.app.formats.FormatFiles;
import rebateadvisor.app.input.BookBatches;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;

/** Writes the samples that hold events. Not named as a test, so run only on request. */
class WriteStreamFormats {
  @Test
  void write() throws IOException {
    Path to = FormatFiles.destination();
    Map<String, byte[]> events = new LinkedHashMap<>();
    Map<String, byte[]> envelopes = new LinkedHashMap<>();
    KeyValueStore<Bytes, byte[]> waiting = new InMemoryKeyValueStore("waiting");
    KafkaEventBuffer bundles =
        new KafkaEventBuffer(waiting, FormatFiles.BOOK, events::size, new AtomicLong());
    for (Event event : StreamFormatsTest.EVENTS) {
      PackedEvent packed = PackedEvent.pack(event, EventJson.write(event));
      events.put(event.getClass().getSimpleName(), EventJson.write(event));
      envelopes.put(
          event.getClass().getSimpleName(),
          ByBookTopic.write(new BookMessage.OfEvents(BookBatches.Batched.alone(packed), null)));
      bundles.add(event.tsNanos(), packed);
    }
    envelopes.put(
        "command", ByBookTopic.write(new BookMessage.OfCommand(StreamFormatsTest.COMMAND)));
    envelopes.put(
        "watermark", ByBookTopic.write(new BookMessage.OfWatermark(StreamFormatsTest.WATERMARK)));

    FormatFiles.write(
        to.resolve("batch.tsv"), Map.of("batch", ByBookTopic.write(StreamFormatsTest.batch())));
    FormatFiles.write(to.resolve("events.tsv"), events);
    FormatFiles.write(to.resolve("by-book.tsv"), envelopes);
    FormatFiles.write(
        to.resolve("advice-store.tsv"), entries(AdviceStoreFormatTest.sample(), key -> key));
    FormatFiles.write(
        to.resolve("waiting-store.tsv"),
        entries(waiting, key -> new String(key.get(), ISO_8859_1)));
  }

  private static <K> Map<String, byte[]> entries(
      KeyValueStore<K, byte[]> store, Function<K, String> name) {
    Map<String, byte[]> entries = new LinkedHashMap<>();
    try (KeyValueIterator<K, byte[]> all = store.all()) {
      all.forEachRemaining(entry -> entries.put(name.apply(entry.key), entry.value));
    }
    return entries;
  }
}
