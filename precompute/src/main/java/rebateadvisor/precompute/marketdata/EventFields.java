package rebateadvisor.precompute.marketdata;

import java.time.ZoneId;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Labelled;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.Symbols;

/**
 * One record's fields as text, and the rules that make an event of them, for JSON and CSV alike.
 */
final class EventFields {
  private static final int FIELD_COUNT = Field.values().length;
  private static final int MAX_NAME_CHARS = 128;

  /** Null where the record has no such field; empty where it has no value. */
  private final @Nullable CharSequence[] texts = new CharSequence[FIELD_COUNT];

  /**
   * Bits of the fields that hold a list, an object or a boolean: an error only if they are read.
   */
  private int unreadable;

  private final UnaryOperator<CharSequence> respellTime;

  EventFields() {
    this(UnaryOperator.identity());
  }

  EventFields(UnaryOperator<CharSequence> respellTime) {
    this.respellTime = respellTime;
  }

  void set(Field field, String text) {
    if (has(field)) {
      throw BadEventException.badValue(field.label(), "be given once", text);
    }
    bind(field, text.strip());
  }

  /** Takes stripped text, which may change from one call of {@link #toEvent} to the next. */
  void bind(Field field, CharSequence text) {
    texts[field.ordinal()] = text;
  }

  void setUnreadable(Field field, String text) {
    set(field, text);
    unreadable |= 1 << field.ordinal();
  }

  Event toEvent(@Nullable ZoneId zone) {
    if ("quote".contentEquals(text(Field.TYPE))) {
      // Most rows, for which no string need be made.
      return quote(zone);
    }
    String type = required(Field.TYPE).toString();
    return switch (type.toLowerCase(Locale.ROOT)) {
      case "quote" -> quote(zone);
      case "trade" ->
          new Event.Trade(ts(zone), symbol(), tradePriceNanos(), size(Field.SIZE), restingSide());
      case "greeks" -> greeks(zone);
      case "status" ->
          new Event.Status(ts(zone), symbol(), choice(Field.STATE, TradingState.values()));
      case "underlying" -> underlying(zone);
      case "position" ->
          new Event.Position(ts(zone), name(Field.MAKER), symbol(), number(Field.QUANTITY));
      case "maker_quote" -> makerQuote(quote(zone));
      case "fill" ->
          new Event.Fill(
              ts(zone),
              name(Field.MAKER),
              symbol(),
              choice(Field.SIDE, Side.values()),
              tradePriceNanos(),
              size(Field.SIZE),
              isEmpty(Field.ID) ? null : name(Field.ID));
      default ->
          throw new BadEventException(
              RejectReason.UNKNOWN_TYPE,
              "type must be quote, trade, greeks, underlying, status, position, maker_quote or"
                  + " fill, but is "
                  + BadEventException.shown(type));
    };
  }

  /** Only the time and symbol, for a row that is left out and whose price may be anything. */
  Event toEmptyTrade(@Nullable ZoneId zone) {
    return new Event.Trade(ts(zone), symbol(), Event.NO_PRICE, 0, null);
  }

  private Event.Quote quote(@Nullable ZoneId zone) {
    long tsNanos = ts(zone);
    String symbol = symbol();
    if (!has(Field.BID) && !has(Field.ASK)) {
      throw missing("bid or ask");
    }
    long bidNanos = quotedNanos(Field.BID, Field.BID_SIZE);
    long askNanos = quotedNanos(Field.ASK, Field.ASK_SIZE);
    return new Event.Quote(
        tsNanos,
        symbol,
        bidNanos,
        quotedSize(Field.BID_SIZE, bidNanos),
        askNanos,
        quotedSize(Field.ASK_SIZE, askNanos),
        priceOrNone(Field.NEXT_BID),
        priceOrNone(Field.NEXT_ASK));
  }

  /** An empty side may be left out whole, but a size alone means that its price is misspelt. */
  private long quotedNanos(Field price, Field size) {
    if (!has(price) && !isEmpty(size) && size(size) > 0) {
      throw missing(price.label());
    }
    return priceOrNone(price);
  }

  private long priceOrNone(Field price) {
    return isEmpty(price) ? Event.NO_PRICE : NumberText.priceNanos(price.label(), text(price));
  }

  private double quotedSize(Field size, long priceNanos) {
    return priceNanos == Event.NO_PRICE && isEmpty(size) ? 0 : size(size);
  }

  private Event makerQuote(Event.Quote quote) {
    return new Event.MakerQuote(
        quote.tsNanos(),
        name(Field.MAKER),
        quote.symbol(),
        quote.bidNanos(),
        quote.bidSize(),
        quote.askNanos(),
        quote.askSize());
  }

  private Event greeks(@Nullable ZoneId zone) {
    if (isEmpty(Field.DELTA) && isEmpty(Field.VEGA)) {
      throw missing("delta or vega");
    }
    return new Event.Greeks(
        ts(zone),
        symbol(),
        isEmpty(Field.DELTA) ? null : number(Field.DELTA),
        isEmpty(Field.VEGA) ? null : number(Field.VEGA));
  }

  private Event underlying(@Nullable ZoneId zone) {
    double spot = number(Field.SPOT);
    check(spot > 0, Field.SPOT, "be above 0");
    return new Event.Underlying(
        ts(zone), name(Field.BOOK), spot, isEmpty(Field.VARIANCE) ? null : size(Field.VARIANCE));
  }

  private @Nullable Side restingSide() {
    String aggressor = text(Field.AGGRESSOR).toString();
    return switch (aggressor.toLowerCase(Locale.ROOT)) {
      case "buy" -> Side.ASK;
      case "sell" -> Side.BID;
      case "", "unknown" -> null;
      default -> throw BadEventException.badValue("aggressor", "be buy, sell or empty", aggressor);
    };
  }

  private long ts(@Nullable ZoneId zone) {
    return Timestamps.parse(respellTime.apply(required(Field.TS)), zone);
  }

  private String symbol() {
    return Symbols.canonical(name(Field.SYMBOL));
  }

  private String name(Field field) {
    String name = required(field).toString();
    check(name.length() <= MAX_NAME_CHARS, field, "have at most " + MAX_NAME_CHARS + " characters");
    return name;
  }

  private long tradePriceNanos() {
    long nanos = NumberText.priceNanos(Field.PRICE.label(), required(Field.PRICE));
    check(nanos > 0, Field.PRICE, "be above 0");
    return nanos;
  }

  private double size(Field field) {
    double size = number(field);
    check(size >= 0, field, "be 0 or more");
    return size;
  }

  private double number(Field field) {
    return NumberText.number(field.label(), required(field));
  }

  private <T extends Labelled> T choice(Field field, T[] choices) {
    String text = required(field).toString();
    for (T choice : choices) {
      if (choice.name().equalsIgnoreCase(text)) {
        return choice;
      }
    }
    String labels = Arrays.stream(choices).map(Labelled::label).collect(Collectors.joining(", "));
    throw BadEventException.badValue(field.label(), "be one of " + labels, text);
  }

  private void check(boolean holds, Field field, String rule) {
    if (!holds) {
      throw BadEventException.badValue(field.label(), rule, text(field));
    }
  }

  private CharSequence required(Field field) {
    CharSequence text = text(field);
    if (text.isEmpty()) {
      throw missing(field.label());
    }
    return text;
  }

  private boolean has(Field field) {
    return texts[field.ordinal()] != null;
  }

  private boolean isEmpty(Field field) {
    return text(field).isEmpty();
  }

  private CharSequence text(Field field) {
    CharSequence text = Objects.requireNonNullElse(texts[field.ordinal()], "");
    if ((unreadable & (1 << field.ordinal())) != 0) {
      throw BadEventException.badValue(field.label(), "be a number or a string", text);
    }
    return text;
  }

  private static BadEventException missing(String what) {
    return new BadEventException(
        RejectReason.MISSING_FIELD, what + " must be given, but is missing");
  }
}
