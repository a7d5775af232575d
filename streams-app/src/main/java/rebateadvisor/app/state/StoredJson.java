package rebateadvisor.app.state;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One kind of JSON that outlives the process, with its type and its versions. In a {@link
 * BookStore} a version byte comes before the JSON. A topic's record is plain JSON that opens with a
 * {@code format} key, which version 1 leaves out.
 *
 * <p>Unknown keys are ignored, so a renamed key would lose its value with no error. A key is its
 * component's or field's name in snake_case, and {@code StoredKeysTest} lists them all. To rename
 * one of those, keep its key with {@code JsonProperty}; change a key only with a migration.
 *
 * @param name its key in a book's store, or what a topic's record is called
 */
public record StoredJson<T>(String name, Class<T> type, StoredFormat format) {
  private static final String FORMAT_KEY = "format";

  /** A kind at version 1. */
  public static <T> StoredJson<T> of(String name, Class<T> type) {
    return new StoredJson<>(name, type, StoredFormat.of("the stored " + name));
  }

  /** The same kind at its next version. */
  public StoredJson<T> then(UnaryOperator<JsonNode> migration) {
    return new StoredJson<>(
        name,
        type,
        format.then(json -> Json.write(migration.apply(Json.read(json, JsonNode.class)))));
  }

  /** One of many values of this kind, under the key {@code name id}. */
  public StoredJson<T> withId(Object id) {
    return new StoredJson<>(
        name + " " + id, type, new StoredFormat(format.what() + " " + id, format.migrations()));
  }

  T readValue(byte[] stored) {
    return format.read(stored, bytes -> Json.read(StoredFormat.rest(bytes), type));
  }

  public byte[] writeValue(T value) {
    byte[] json = Json.write(value);
    return format.allocate(json.length).put(json).array();
  }

  public T readRecord(byte @Nullable [] json) {
    return Json.read(
        json == null ? null : format.migrate(Json.leadingInt(json, FORMAT_KEY).orElse(1), json),
        type);
  }

  public byte[] writeRecord(T value) {
    return format.version() == 1 ? Json.write(value) : writeRecordTree(Json.tree(value));
  }

  /** For a record that has more keys than its type. */
  public byte[] writeRecordTree(JsonNode fields) {
    ObjectNode record = JsonNodeFactory.instance.objectNode();
    if (format.version() > 1) {
      record.put(FORMAT_KEY, format.version());
    }
    return Json.write(record.setAll((ObjectNode) fields));
  }
}
