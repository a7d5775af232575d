package rebateadvisor.precompute.events;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the plainest records, which are nearly all, at about twice a general parser's speed: one
 * flat object of known keys, whose values are null, plain decimals, or ASCII with no escapes. Any
 * other record, valid or not, is left to Jackson.
 */
final class PlainJson {
  private static final int MAX_VALUE_CHARS = 128;

  /** By the length of the label. */
  private static final List<List<EventField>> FIELDS =
      IntStream.range(0, 16)
          .mapToObj(
              length ->
                  Stream.of(EventField.values())
                      .filter(field -> field.label().length() == length)
                      .toList())
          .toList();

  private static final byte[][] LABELS =
      Stream.of(EventField.values())
          .map(field -> field.label().getBytes(ISO_8859_1))
          .toArray(byte[][]::new);

  private final byte[] json;
  private int at;

  private PlainJson(byte[] json) {
    this.json = json;
  }

  /** Null unless the record is that plain. */
  static @Nullable EventFields read(byte[] json) {
    return new PlainJson(json).object();
  }

  private @Nullable EventFields object() {
    if (!take('{')) {
      return null;
    }
    EventFields fields = new EventFields();
    int seen = 0;
    do {
      EventField field = key();
      String value = field == null || !take(':') ? null : value(field);
      if (field == null || value == null || (seen & (1 << field.ordinal())) != 0) {
        return null;
      }
      seen |= 1 << field.ordinal();
      fields.bind(field, value);
    } while (take(','));
    return take('}') && at == json.length ? fields : null;
  }

  private @Nullable EventField key() {
    int start = take('"') ? at : -1;
    if (start < 0 || !toClosingQuote() || at - 1 - start >= FIELDS.size()) {
      return null;
    }
    for (EventField field : FIELDS.get(at - 1 - start)) {
      byte[] label = LABELS[field.ordinal()];
      if (Arrays.equals(label, 0, label.length, json, start, at - 1)) {
        return field;
      }
    }
    return null;
  }

  private @Nullable String value(EventField field) {
    if (take('"')) {
      int start = at;
      return toClosingQuote() ? text(start, at - 1) : null;
    }
    int start = at;
    if (is('n')) {
      at += 4;
      return at <= json.length && "null".equals(text(start, at)) ? "" : null;
    }
    at += is('-') ? 1 : 0;
    boolean leadingZero = is('0');
    int digits = digits();
    if (digits == 0 || (leadingZero && digits > 1)) {
      return null;
    }
    if (is('.')) {
      at++;
      if (digits() == 0 || field == EventField.TS) {
        return null;
      }
    }
    return text(start, at);
  }

  private @Nullable String text(int from, int to) {
    return to - from > MAX_VALUE_CHARS
        ? null
        : new String(json, from, to - from, ISO_8859_1).strip();
  }

  private boolean toClosingQuote() {
    while (at < json.length) {
      byte next = json[at++];
      if (next == '"') {
        return true;
      }
      if (next < ' ' || next == '\\') {
        return false;
      }
    }
    return false;
  }

  private int digits() {
    int start = at;
    while (at < json.length && json[at] >= '0' && json[at] <= '9') {
      at++;
    }
    return at - start;
  }

  /** Passes any spaces, and then the character if it is next. */
  private boolean take(char wanted) {
    while (is(' ')) {
      at++;
    }
    boolean found = is(wanted);
    at += found ? 1 : 0;
    return found;
  }

  private boolean is(char wanted) {
    return at < json.length && json[at] == wanted;
  }
}
