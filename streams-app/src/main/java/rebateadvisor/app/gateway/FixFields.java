package rebateadvisor.app.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.RejectReason;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Prices;

/**
 * A message's fields in the order they were sent, or one entry of a repeating group. It needs no
 * dictionary, so a venue's own tags may stand anywhere. A missing or unreadable value throws {@link
 * BadEventException}.
 */
public final class FixFields {
  private static final char SEPARATOR = '\u0001';
  private static final Pattern TAG = Pattern.compile("\\d{1,9}");
  private static final Pattern DECIMAL = Pattern.compile("\\d{1,15}(\\.\\d{0,15})?|\\.\\d{1,15}");

  /** Each gives the length of the next field, which may hold separators. */
  private static final Set<Integer> LENGTH_TAGS =
      Set.of(90, 93, 95, 212, 348, 350, 352, 354, 356, 358, 360, 362, 364, 445, 618, 621);

  /** The tags that differ when a message is sent again. */
  private static final Set<Integer> ENVELOPE_TAGS = Set.of(9, 10, 34, 43, 52, 97, 122, 369);

  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder()
          .appendPattern("uuuuMMdd-HH:mm:ss")
          .optionalStart()
          .appendFraction(ChronoField.NANO_OF_SECOND, 1, 9, true)
          .toFormatter(Locale.ROOT)
          .withResolverStyle(ResolverStyle.STRICT);

  private record TagValue(int tag, String value) {}

  private final List<TagValue> fields;

  private FixFields(List<TagValue> fields) {
    this.fields = fields;
  }

  /** Never fails: what is no {@code tag=value} is passed over. */
  public static FixFields parse(String message) {
    List<TagValue> fields = new ArrayList<>();
    int dataLength = 0;
    for (int start = 0; start < message.length(); ) {
      int equals = message.indexOf('=', start);
      int end =
          message.indexOf(
              SEPARATOR, dataLength > 0 ? Math.max(start, equals + 1 + dataLength) : start);
      end = end < 0 ? message.length() : end;
      dataLength = 0;
      if (equals > start
          && equals + 1 < end
          && TAG.matcher(message).region(start, equals).matches()) {
        TagValue field =
            new TagValue(
                Integer.parseInt(message, start, equals, 10), message.substring(equals + 1, end));
        fields.add(field);
        if (LENGTH_TAGS.contains(field.tag) && TAG.matcher(field.value).matches()) {
          dataLength = Integer.parseInt(field.value);
        }
      }
      start = end + 1;
    }
    return new FixFields(fields);
  }

  /** The tag's first value. */
  public @Nullable String find(int tag) {
    for (TagValue field : fields) {
      if (field.tag == tag) {
        return field.value;
      }
    }
    return null;
  }

  boolean has(int tag) {
    return find(tag) != null;
  }

  /** Whether the tag is there with one of these values. */
  public boolean is(int tag, String... values) {
    return Arrays.asList(values).contains(find(tag));
  }

  String text(int tag) {
    String value = find(tag);
    if (value == null) {
      throw new BadEventException(RejectReason.MISSING_FIELD, "tag " + tag + " is missing");
    }
    return value;
  }

  BigDecimal decimal(int tag) {
    if (!DECIMAL.matcher(text(tag)).matches()) {
      throw mustBe(tag, "a number, 0 or more");
    }
    return new BigDecimal(text(tag));
  }

  double contracts(int tag) {
    return decimal(tag).doubleValue();
  }

  long priceNanos(int tag) {
    BigDecimal price = decimal(tag);
    try {
      return Prices.toNanos(price);
    } catch (InvalidInputException tooLong) {
      throw mustBe(tag, "a price with at most 9 digits on either side of the point");
    }
  }

  /**
   * When it happened: TransactTime, or else when the message was first sent. A copy of a maker's
   * own quote or cancel has a time that she chose, so that is believed only within a second before
   * sending.
   */
  public long eventNanos() {
    int sentTag = has(FixTag.ORIG_SENDING_TIME) ? FixTag.ORIG_SENDING_TIME : FixTag.SENDING_TIME;
    long tsNanos = timeNanos(has(FixTag.TRANSACT_TIME) ? FixTag.TRANSACT_TIME : sentTag);
    if (!is(FixTag.MSG_TYPE, "i", "S", "Z") || !has(sentTag)) {
      return tsNanos;
    }
    long sentNanos = timeNanos(sentTag);
    return Math.min(sentNanos, Math.max(tsNanos, sentNanos - TimeUnit.SECONDS.toNanos(1)));
  }

  long timeNanos(int tag) {
    LocalDateTime time;
    try {
      time = LocalDateTime.parse(text(tag), TIME);
    } catch (DateTimeException noTime) {
      throw mustBe(tag, "a UTC time such as 20231023-13:30:00.250");
    }
    if (time.getYear() < 2001 || time.getYear() > 2100) {
      throw mustBe(tag, "in the years 2001 to 2100");
    }
    return TimeUnit.SECONDS.toNanos(time.toEpochSecond(ZoneOffset.UTC))
        + time.get(ChronoField.NANO_OF_SECOND);
  }

  /** When a quote or an order ends by this tag; null if it does not say, or says never. */
  @Nullable Long untilNanos(int tag) {
    return !has(tag) || text(tag).matches("(2[1-9]|[3-9]\\d)\\d{6}-.*") ? null : timeNanos(tag);
  }

  /** The same fields, with this value ahead of any that the tag has. */
  FixFields with(int tag, @Nullable String value) {
    return value == null
        ? this
        : new FixFields(
            Stream.concat(Stream.of(new TagValue(tag, value)), fields.stream()).toList());
  }

  /** The entries of a repeating group: each runs from one {@code firstTag} to the next. */
  List<FixFields> entries(int firstTag) {
    List<FixFields> entries = new ArrayList<>();
    int end = fields.size();
    for (int i = end - 1; i >= 0; i--) {
      if (fields.get(i).tag == firstTag) {
        entries.add(new FixFields(fields.subList(i, end)));
        end = i;
      }
    }
    Collections.reverse(entries);
    return entries;
  }

  /** The same for a message and for any copy of it that is sent again. */
  UUID fingerprint() {
    StringBuilder content =
        new StringBuilder().append(has(FixTag.TRANSACT_TIME) ? 0 : eventNanos());
    fields.stream()
        .filter(field -> !ENVELOPE_TAGS.contains(field.tag))
        .forEach(
            field -> content.append(SEPARATOR).append(field.tag).append('=').append(field.value));
    return UUID.nameUUIDFromBytes(content.toString().getBytes(UTF_8));
  }

  /** The values of these tags, as one text. */
  String values(int... tags) {
    return Arrays.stream(tags)
        .mapToObj(tag -> Objects.requireNonNullElse(find(tag), ""))
        .collect(Collectors.joining("|"));
  }

  BadEventException mustBe(int tag, String rule) {
    return BadEventException.badValue("tag " + tag, "be " + rule, text(tag));
  }
}
