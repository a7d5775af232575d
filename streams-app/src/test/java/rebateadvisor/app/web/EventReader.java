package rebateadvisor.app.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import rebateadvisor.app.Fixtures;

/** Reads server-sent events, and only when asked to, so that it can play a slow reader. */
final class EventReader implements AutoCloseable {
  record Sent(String name, JsonNode data) {}

  private final InputStream body;
  private final BufferedReader lines;

  EventReader(InputStream body) {
    this.body = body;
    lines = new BufferedReader(new InputStreamReader(body, UTF_8));
  }

  /** Null at the end of the stream. */
  Sent next() throws IOException {
    String name = lines.readLine();
    if (name == null) {
      return null;
    }
    String data = lines.readLine();
    assertThat(name).startsWith("event: ");
    assertThat(data).startsWith("data: ");
    assertThat(lines.readLine()).isEmpty();
    return new Sent(name.substring(7), Fixtures.json(data.substring(6).getBytes(UTF_8)));
  }

  /** The events up to and including the first that passes the test. */
  List<Sent> until(Predicate<Sent> last) throws IOException {
    List<Sent> events = new ArrayList<>();
    do {
      events.add(requireNonNull(next(), "the stream has ended"));
    } while (!last.test(events.get(events.size() - 1)));
    return events;
  }

  JsonNode next(String name) throws IOException {
    List<Sent> events = until(event -> event.name().equals(name));
    return events.get(events.size() - 1).data();
  }

  /** The advice that the stream starts with. */
  List<JsonNode> current() throws IOException {
    return until(event -> event.name().equals("current")).stream()
        .filter(event -> event.name().equals("advice"))
        .map(Sent::data)
        .toList();
  }

  @Override
  public void close() throws IOException {
    body.close();
  }
}
