package rebateadvisor.app.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;

class PackedEventTest {
  @Test
  void eventsComeBackAsTheyWere() {
    for (Event event :
        List.of(
            new Event.Quote(Fixtures.nanos(1) + 1, "콜 272.5", 30, 1.5, 40, 2.5, 20, 50),
            Fixtures.quote(2, Fixtures.CALL, "0", "1.10"),
            Fixtures.position(3, "MM1", Fixtures.PUT, -4))) {
      assertThat(
              PackedEvent.unpack(PackedEvent.pack(event, EventJson.write(event)).bytes()).event())
          .isEqualTo(event);
    }
  }

  @Test
  void aFrameIsNotStored() {
    Event event = Fixtures.position(3, "MM1", Fixtures.PUT, -4);
    byte[] json = EventJson.write(event);
    byte[] framed = ByteBuffer.allocate(5 + json.length).put((byte) 0).putInt(7).put(json).array();
    assertThat(PackedEvent.pack(event, framed).bytes()).isEqualTo(json);
  }
}
