package rebateadvisor.app.eventtime.stream;

import java.util.Arrays;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.input.ordering.PartitionProgress;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.state.Json;
import rebateadvisor.app.state.UnknownFormatException;

/** Opens this package's binary formats for the checks of parsers. */
public final class StreamReaders {
  private StreamReaders() {}

  public static void readEnvelope(byte[] value) {
    Envelope kind = Envelope.kindOf(value);
    byte[] body = Envelope.unwrap(value);
    switch (kind) {
      case EVENT -> PackedEvent.unpack(body);
      case COMMAND -> Json.read(body, ModelCommand.class);
      case PROGRESS -> Json.read(body, PartitionProgress[].class);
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
}
