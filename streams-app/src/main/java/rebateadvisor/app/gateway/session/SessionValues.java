package rebateadvisor.app.gateway.session;

import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import quickfix.SessionID;
import rebateadvisor.solver.model.InvalidInputException;

/** One session's values in a session file. One that breaks its rule is refused by name. */
final class SessionValues {
  private final Path file;
  private final SessionID id;
  private final Function<String, @Nullable String> valueOfKey;

  SessionValues(Path file, SessionID id, Function<String, @Nullable String> valueOfKey) {
    this.file = file;
    this.id = id;
    this.valueOfKey = valueOfKey;
  }

  int tag(String key, int otherwise) {
    return Integer.parseInt(
        value(key, Integer.toString(otherwise), "[1-9]\\d{0,8}", "a tag's number"));
  }

  boolean flag(String key, String otherwise) {
    return value(key, otherwise, "[YN]", "Y or N").equals("Y");
  }

  String value(String key, @Nullable String otherwise, String pattern, String rule) {
    String given = find(key);
    String value = given == null ? otherwise : given;
    if (value == null || !value.matches(pattern)) {
      throw mustBe(key, rule);
    }
    return value;
  }

  InvalidInputException mustBe(String key, String rule) {
    return new InvalidInputException(
        "%s: %s of session %s must be %s, but is %s"
            .formatted(file, key, id, rule, Objects.requireNonNullElse(find(key), "missing")));
  }

  @Nullable String find(String key) {
    String value = valueOfKey.apply(key);
    return value == null ? null : value.strip();
  }
}
