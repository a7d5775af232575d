package rebateadvisor.precompute.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.ZoneId;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.market.Event;

/** Events as UTF-8 JSON, one object a record. Unknown keys are ignored. Thread-safe. */
public final class EventJson {
  public static final int MAX_RECORD_BYTES = 64 * 1024;

  /** The {@code type} of each class of event. */
  public static final Map<Class<?>, String> TYPES =
      Map.ofEntries(
          Map.entry(Event.Quote.class, "quote"),
          Map.entry(Event.Trade.class, "trade"),
          Map.entry(Event.Greeks.class, "greeks"),
          Map.entry(Event.Status.class, "status"),
          Map.entry(Event.Underlying.class, "underlying"),
          Map.entry(Event.Listing.class, "listing"),
          Map.entry(Event.Bust.class, "bust"),
          Map.entry(Event.CancelAll.class, "cancel_all"),
          Map.entry(Event.Position.class, "position"),
          Map.entry(Event.MakerQuote.class, "maker_quote"),
          Map.entry(Event.Fill.class, "fill"));

  private static final int MAX_NESTING = 32;
  private static final int FORMAT = 1;

  private static final JsonFactory JSON =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder().maxNestingDepth(MAX_NESTING).build())
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .build();

  private static final JsonFactory DEEP_JSON =
      JsonFactory.builder().disable(JsonFactory.Feature.INTERN_FIELD_NAMES).build();

  private static final Set<EventField> NAMING_FIELDS =
      EnumSet.of(EventField.TYPE, EventField.TS, EventField.MAKER, EventField.SYMBOL);

  private EventJson() {}

  /**
   * Reads one record, which may be in a {@link ConfluentFrame}.
   *
   * @throws BadEventException for anything but a valid event, null included
   */
  public static Event parse(byte @Nullable [] json) {
    return parse(json, null);
  }

  public static Event parse(byte @Nullable [] json, @Nullable ZoneId zone) {
    if (json == null) {
      throw empty();
    }
    try {
      return parseWhole(json, zone);
    } catch (BadEventException problem) {
      throw problem.withdrawal() == null ? problem.in(withdrawalIn(json, zone)) : problem;
    }
  }

  /**
   * Reads a bad record as far as it goes, or a maker could keep her last quote by spoiling the
   * next.
   */
  private static Event.@Nullable MakerQuote withdrawalIn(byte[] json, @Nullable ZoneId zone) {
    EventFields fields = new EventFields();
    try (JsonParser parser = DEEP_JSON.createParser(ConfluentFrame.strip(json))) {
      parser.nextToken();
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        EventField field = EventField.labelled(key);
        JsonToken token = parser.nextToken();
        if (field != null && NAMING_FIELDS.contains(field)) {
          set(fields, field, token, parser);
        }
        parser.skipChildren();
      }
    } catch (IOException brokenFromHere) {
      // What came before may be enough.
    } catch (BadEventException ambiguous) {
      return null;
    }
    return fields.withdrawal(zone);
  }

  /** Whether this is a single JSON value, be that a valid event or not. */
  public static boolean isOneValue(byte[] json) {
    try (JsonParser parser = DEEP_JSON.createParser(json)) {
      parser.nextToken();
      parser.skipChildren();
      return parser.nextToken() == null;
    } catch (IOException broken) {
      return false;
    }
  }

  private static Event parseWhole(byte[] json, @Nullable ZoneId zone) {
    if (json.length > MAX_RECORD_BYTES) {
      throw new BadEventException(
          RejectReason.TOO_LARGE,
          "a record must have at most " + MAX_RECORD_BYTES + " bytes, but has " + json.length);
    }
    byte[] bare = ConfluentFrame.strip(json);
    EventFields plain = PlainJson.read(bare);
    return plain != null ? plain.toEvent(zone) : parseAny(bare, zone);
  }

  static Event parseAny(byte[] json, @Nullable ZoneId zone) {
    try (JsonParser parser = JSON.createParser(json)) {
      return fields(parser).toEvent(zone);
    } catch (StreamConstraintsException e) {
      throw new BadEventException(
          RejectReason.TOO_LARGE,
          "a record must nest at most " + MAX_NESTING + " deep, with no overlong key or number");
    } catch (IOException e) {
      if (ConfluentFrame.isFramed(json)) {
        throw ConfluentFrame.refusal(json);
      }
      throw new BadEventException(
          RejectReason.NOT_JSON,
          "a record must be one JSON object, but is "
              + BadEventException.shown(new String(json, UTF_8)));
    }
  }

  public static byte[] write(Event event) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(192);
    try (JsonGenerator json = JSON.createGenerator(bytes)) {
      new EventWriter(json).write(event);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** The same JSON, for a store that holds it as a string. */
  public static String text(Event event) {
    return new String(write(event), UTF_8);
  }

  private static EventFields fields(JsonParser parser) throws IOException {
    JsonToken first = parser.nextToken();
    if (first == null) {
      throw empty();
    }
    if (first != JsonToken.START_OBJECT) {
      throw new JsonParseException(parser, "not an object");
    }
    EventFields fields = new EventFields();
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      EventField field = EventField.labelled(key);
      JsonToken token = parser.nextToken();
      if (field != null) {
        set(fields, field, token, parser);
      } else if (key.equals("format")
          && token == JsonToken.VALUE_NUMBER_INT
          && parser.getDoubleValue() > FORMAT) {
        throw BadEventException.badValue(
            "format",
            "be at most " + FORMAT + " until Rebate Advisor is upgraded",
            parser.getText());
      }
      parser.skipChildren();
    }
    if (parser.nextToken() != null) {
      throw new JsonParseException(parser, "more than one value");
    }
    return fields;
  }

  private static void set(EventFields fields, EventField field, JsonToken token, JsonParser parser)
      throws IOException {
    switch (token) {
      case VALUE_NULL -> fields.set(field, "");
      case VALUE_STRING, VALUE_NUMBER_INT -> fields.set(field, parser.getText());
      case VALUE_NUMBER_FLOAT -> fields.set(field, floatText(field, parser.getText()));
      default -> fields.setUnreadable(field, parser.getText());
    }
  }

  /** JSON libraries write a large float with an exponent, which a time as text may not have. */
  private static String floatText(EventField field, String text) {
    return field == EventField.TS ? NumberText.decimal(field.label(), text).toPlainString() : text;
  }

  private static BadEventException empty() {
    return new BadEventException(
        RejectReason.EMPTY, "a record must be a JSON object, but is empty");
  }
}
