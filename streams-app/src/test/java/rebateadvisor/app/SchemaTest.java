package rebateadvisor.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;

/** The published schemas of the input topics agree with what the service reads. */
class SchemaTest {
  @Test
  void everyExampleInTheManualIsValidAndReadable() throws IOException {
    List<byte[]> examples =
        Files.readAllLines(Path.of("../docs/reference/events.md")).stream()
            .filter(line -> line.startsWith("{\"type\""))
            .map(line -> line.getBytes(UTF_8))
            .toList();
    Set<Class<?>> kinds = new HashSet<>();
    for (byte[] example : examples) {
      Event event = EventJson.parse(example);
      kinds.add(event.getClass());
      String schema = Topics.of(event).replace("rebate.", "");
      assertThat(Fixtures.violations(schema, Fixtures.json(example))).isEmpty();
      assertThat(Fixtures.violations(schema, Fixtures.json(EventJson.write(event)))).isEmpty();
    }
    assertThat(kinds).hasSize(11);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'type':'quote','symbol':'A','bid':1,'bid_size':1,'ask':2,'ask_size':1}",
        "{'type':'trade','ts':1698067800,'symbol':'A','price':1,'size':-1}",
        "{'type':'status','ts':1698067800,'symbol':'A','state':'asleep'}",
      })
  void whatTheServiceRejectsTheSchemaRejects(String record) {
    byte[] json = record.replace('\'', '"').getBytes(UTF_8);
    assertThatThrownBy(() -> EventJson.parse(json)).isInstanceOf(BadEventException.class);
    assertThat(Fixtures.violations("market", Fixtures.json(json))).isNotEmpty();
  }
}
