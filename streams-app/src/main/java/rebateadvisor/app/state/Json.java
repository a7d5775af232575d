package rebateadvisor.app.state;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * Records as JSON in the service's one style: snake_case names, lower-case constants, exact
 * decimals, no nulls.
 */
public final class Json {
  private static final JsonMapper MAPPER =
      JsonMapper.builder()
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .enable(EnumFeature.WRITE_ENUMS_TO_LOWERCASE)
          .enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_ENUMS)
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .defaultPropertyInclusion(
              JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
          .build();

  private Json() {}

  public static byte[] write(Object value) {
    try {
      return MAPPER.writeValueAsBytes(value);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A copy that shares nothing, as if stored and read back. */
  public static <T> T copy(T value, Class<T> type) {
    return read(write(value), type);
  }

  public static JsonNode tree(Object value) {
    return MAPPER.valueToTree(value);
  }

  /** Throws {@link InvalidInputException} for anything but JSON of this type. */
  public static <T> T read(byte @Nullable [] json, Class<T> type) {
    try {

      T value = json == null ? null : MAPPER.readValue(json, type);
      if (value == null) {
        throw new IOException("it is empty");
      }
      return value;
    } catch (IOException e) {
      String cause =
          e instanceof JsonProcessingException parse ? parse.getOriginalMessage() : e.getMessage();
      throw new InvalidInputException("a record is no " + type.getSimpleName() + ": " + cause, e);
    }
  }

  /** The whole number under this key, if the JSON is an object that opens with it. */
  static OptionalInt leadingInt(byte[] json, String key) {
    try (JsonParser parser = MAPPER.createParser(json)) {
      return parser.nextToken() == JsonToken.START_OBJECT
              && key.equals(parser.nextFieldName())
              && parser.nextToken() == JsonToken.VALUE_NUMBER_INT
          ? OptionalInt.of(parser.getIntValue())
          : OptionalInt.empty();
    } catch (IOException reportedByWhoeverReadsTheRest) {
      return OptionalInt.empty();
    }
  }
}
