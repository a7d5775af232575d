package rebateadvisor.app.eventtime.stream;

import java.util.Arrays;
import java.util.List;
import rebateadvisor.app.input.PackedEvent;

/** Opens this package's binary formats for the checks of parsers. */
public final class StreamReaders {
  private StreamReaders() {}

  public static void readEnvelope(byte[] value) {
    ByBookTopic.read(value);
  }

  public static void readBundle(byte[] value) {
    byte[] again = {1};
    for (EventBundle.Entry entry : EventBundle.entries(value)) {
      PackedEvent.unpack(entry.packed());
      again = EventBundle.plus(again, List.of(entry));
    }
    if (!Arrays.equals(again, value)) {
      throw new AssertionError("a bundle changed on being read and written");
    }
  }
}
