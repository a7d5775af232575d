package rebateadvisor.app.topology;

import java.util.Arrays;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import rebateadvisor.app.models.Request;
import rebateadvisor.app.order.Progress;
import rebateadvisor.app.store.Json;
import rebateadvisor.app.store.UnknownFormatException;

/** Opens this package's binary formats for the checks of parsers. */
public final class StreamReaders {
  private StreamReaders() {}

  public static void readEnvelope(byte[] value) {
    Envelope kind = Envelope.kindOf(value);
    byte[] body = Envelope.unwrap(value);
    switch (kind) {
      case EVENT -> PackedEvent.unpack(body);
      case COMMAND -> Json.read(body, Request.class);
      case PROGRESS -> Json.read(body, Progress[].class);
    }
  }

  public static void readBundle(byte[] value) {
    byte[] again = {UnknownFormatException.FORMAT};
    for (EventBundle.Entry entry : EventBundle.entries(value)) {
      PackedEvent.unpack(entry.packed());
      again = EventBundle.plus(again, entry);
    }
    if (!Arrays.equals(again, value)) {
      throw new AssertionError("a bundle changed on being read and written");
    }
  }

  public static void readLatest(byte[] value) {
    AdviceStore.decode("book", value);
  }

  static KeyValueStore<String, byte[]> latestStore() {
    KeyValueStore<String, byte[]> store =
        Stores.keyValueStoreBuilder(
                Stores.inMemoryKeyValueStore(AdviceStore.NAME), Serdes.String(), Serdes.ByteArray())
            .withLoggingDisabled()
            .build();
    store.init(new MockProcessorContext<String, byte[]>().getStateStoreContext(), store);
    return store;
  }
}
