package rebateadvisor.app.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StoredFormatTest {
  private record Seconds(long seconds) {}

  private record Millis(long millis) {}

  private record Micros(long micros) {}

  private static final StoredJson<Seconds> FIRST = StoredJson.of("time", Seconds.class);
  private static final StoredJson<Millis> SECOND =
      StoredJson.of("time", Millis.class).then(old -> finer(old, "seconds", "millis"));
  private static final StoredJson<Micros> THIRD =
      StoredJson.of("time", Micros.class)
          .then(old -> finer(old, "seconds", "millis"))
          .then(old -> finer(old, "millis", "micros"));

  @Test
  void aStoredValueOfEachOlderVersionIsMigratedAndANewerOneRefused() {
    BookStore store = new MemoryBookStore();
    store.write(FIRST, new Seconds(2));
    assertThat(store.read(THIRD)).contains(new Micros(2_000_000));

    store.write(SECOND, new Millis(3));
    assertThat(store.read(THIRD)).contains(new Micros(3_000));
    assertThatThrownBy(() -> store.read(FIRST))
        .isInstanceOf(UnknownFormatException.class)
        .hasMessageContaining(
            "the stored time has format 2, but this release reads only up to format 1");
  }

  @Test
  void aTopicsRecordNamesItsVersionFromTheSecondOn() {
    byte[] first = FIRST.writeRecord(new Seconds(2));
    byte[] second = SECOND.writeRecord(new Millis(3));

    assertThat(first).asString(UTF_8).isEqualTo("{\"seconds\":2}");
    assertThat(second).asString(UTF_8).isEqualTo("{\"format\":2,\"millis\":3}");
    assertThat(THIRD.readRecord(first)).isEqualTo(new Micros(2_000_000));
    assertThat(THIRD.readRecord(second)).isEqualTo(new Micros(3_000));
    assertThatThrownBy(() -> FIRST.readRecord(second)).isInstanceOf(UnknownFormatException.class);
  }

  private static JsonNode finer(JsonNode old, String from, String to) {
    return Json.tree(Map.of(to, 1_000 * old.get(from).asLong()));
  }
}
