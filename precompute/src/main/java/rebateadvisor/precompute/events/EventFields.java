package rebateadvisor.precompute.events;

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
public final class EventFields {
  private static final int FIELD_COUNT = EventField.values().length;
  private static final int MAX_NAME_CHARS = 128;

  /** Null where the record has no such field; empty where it has no value. */
  private final @Nullable CharSequence[] texts = new CharSequence[FIELD_COUNT];

  /**
   * Bits of the fields that hold a list, an object or a boolean: an error only if they are read.
   */
  private int unreadable;

  private final UnaryOperator<CharSequence> respellTime;

  public EventFields() {
    this(UnaryOperator.identity());
  }

  public EventFields(UnaryOperator<CharSequence> respellTime) {
    this.respellTime = respellTime;
  }

  void set(EventField field, String text) {
    if (has(field)) {
      throw BadEventException.badValue(field.label(), "be given once", text);
    }
    bind(field, text.strip());
  }

  /** Takes stripped text, which may change from one call of {@link #toEvent} to the next. */
  public void bind(EventField field, CharSequence text) {
    texts[field.ordinal()] = text;
  }

  void setUnreadable(EventField field, String text) {
    set(field, text);
    unreadable |= 1 << field.ordinal();
  }

  public Event toEvent(@Nullable ZoneId zone) {
    if ("quote".contentEquals(text(EventField.TYPE))) {
      // Most rows, for which no string need be made.
      return quote(zone);
    }
    String type = required(EventField.TYPE).toString();
    return switch (type.toLowerCase(Locale.ROOT)) {
      case "quote" -> quote(zone);
      case "trade" ->
          new Event.Trade(
              ts(zone), symbol(), tradePriceNanos(), size(EventField.SIZE), restingSide());
      case "greeks" -> greeks(zone);
      case "status" ->
          new Event.Status(ts(zone), symbol(), choice(EventField.STATE, TradingState.values()));
      case "underlying" -> underlying(zone);
      case "listing" -> listing(zone);
      case "position" ->
          new Event.Position(
              ts(zone),
              name(EventField.MAKER),
              symbol(),
              number(EventField.QUANTITY),
              isClearing());
      case "maker_quote" -> makerQuote(zone);
      case "fill" ->
          new Event.Fill(
              ts(zone),
              name(EventField.MAKER),
              symbol(),
              choice(EventField.SIDE, Side.values()),
              tradePriceNanos(),
              fillSize(),
              nameOrNull(EventField.ID),
              nameOrNull(EventField.COUNTERPARTY));
      case "bust" -> bust(zone);
      case "cancel_all" ->
          new Event.CancelAll(ts(zone), name(EventField.MAKER), nameOrNull(EventField.BOOK));
      default ->
          throw new BadEventException(
              RejectReason.UNKNOWN_TYPE,
              "type must be quote, trade, greeks, underlying, status, listing, position,"
                  + " maker_quote, fill, bust or cancel_all, but is "
                  + BadEventException.shown(type));
    };
  }

  /** Only the time and symbol, for a row that is left out and whose price may be anything. */
  public Event toEmptyTrade(@Nullable ZoneId zone) {
    return new Event.Trade(ts(zone), symbol(), Event.NO_PRICE, 0, null);
  }

  private Event.Quote quote(@Nullable ZoneId zone) {
    long tsNanos = ts(zone);
    String symbol = symbol();
    if (!has(EventField.BID) && !has(EventField.ASK)) {
      throw missing("bid or ask");
    }
    long bidNanos = quotedNanos(EventField.BID, EventField.BID_SIZE);
    long askNanos = quotedNanos(EventField.ASK, EventField.ASK_SIZE);
    double bidSize = quotedSize(EventField.BID_SIZE, bidNanos);
    double askSize = quotedSize(EventField.ASK_SIZE, askNanos);
    long nextBid = priceOrNone(EventField.NEXT_BID, EventField.BID_SIZE);
    long nextAsk = priceOrNone(EventField.NEXT_ASK, EventField.ASK_SIZE);
    return new Event.Quote(tsNanos, symbol, bidNanos, bidSize, askNanos, askSize, nextBid, nextAsk);
  }

  /** An empty side may be left out whole, but a size alone means that its price is misspelt. */
  private long quotedNanos(EventField price, EventField size) {
    if (!has(price) && !isEmpty(size) && size(size) > 0) {
      throw missing(price.label());
    }
    return priceOrNone(price, size);
  }

  /** A sentinel counts as no price only where a size of 0 bears that out. */
  private long priceOrNone(EventField price, EventField size) {
    if (isEmpty(price)
        || (NumberText.isSentinel(price.label(), text(price))
            && !isEmpty(size)
            && size(size) == 0)) {
      return Event.NO_PRICE;
    }
    return NumberText.priceNanos(price.label(), text(price));
  }

  private double quotedSize(EventField size, long priceNanos) {
    return priceNanos == Event.NO_PRICE && isEmpty(size) ? 0 : size(size);
  }

  /** The end of her last quote, if this is a maker's quote that says whose, where and when. */
  Event.@Nullable MakerQuote withdrawal(@Nullable ZoneId zone) {
    try {
      return "maker_quote".equalsIgnoreCase(text(EventField.TYPE).toString())
          ? new Event.MakerQuote(
              ts(zone), name(EventField.MAKER), symbol(), Event.NO_PRICE, 0, Event.NO_PRICE, 0)
          : null;
    } catch (BadEventException unreadable) {
      return null;
    }
  }

  private Event makerQuote(@Nullable ZoneId zone) {
    Event.Quote quote;
    try {
      quote = quote(zone);
    } catch (BadEventException e) {
      throw e.in(withdrawal(zone));
    }
    return new Event.MakerQuote(
        quote.tsNanos(),
        name(EventField.MAKER),
        quote.symbol(),
        quote.bidNanos(),
        quote.bidSize(),
        quote.askNanos(),
        quote.askSize());
  }

  /**
   * A corrected price alone changes neither her position nor her pay, but must not pass for a
   * cancel.
   */
  private Event bust(@Nullable ZoneId zone) {
    if (!isEmpty(EventField.PRICE) && isEmpty(EventField.SIZE)) {
      throw missing("size, in a bust that corrects a price,");
    }
    boolean lookedUp = !isEmpty(EventField.SIZE_BEFORE);
    return new Event.Bust(
        ts(zone),
        name(EventField.MAKER),
        symbol(),
        name(EventField.ID),
        isEmpty(EventField.SIZE) ? 0 : size(EventField.SIZE),
        lookedUp ? choice(EventField.SIDE, Side.values()) : null,
        lookedUp ? size(EventField.SIZE_BEFORE) : 0);
  }

  /** Other sources were always ignored, whatever their type. */
  private boolean isClearing() {
    return "clearing".equalsIgnoreCase(String.valueOf(texts[EventField.SOURCE.ordinal()]));
  }

  private @Nullable String nameOrNull(EventField field) {
    return isEmpty(field) ? null : name(field);
  }

  private Event greeks(@Nullable ZoneId zone) {
    if (isEmpty(EventField.DELTA) && isEmpty(EventField.VEGA)) {
      throw missing("delta or vega");
    }
    return new Event.Greeks(
        ts(zone),
        symbol(),
        isEmpty(EventField.DELTA) ? null : number(EventField.DELTA),
        isEmpty(EventField.VEGA) ? null : number(EventField.VEGA));
  }

  private Event underlying(@Nullable ZoneId zone) {
    double spot = positive(EventField.SPOT);
    return new Event.Underlying(
        ts(zone),
        name(EventField.BOOK),
        spot,
        isEmpty(EventField.VARIANCE) ? null : size(EventField.VARIANCE));
  }

  private Event listing(@Nullable ZoneId zone) {
    Double delta = isEmpty(EventField.DELTA) ? null : number(EventField.DELTA);
    // A delta in per cent would put every maker who trades it over her limit.
    check(delta == null || Math.abs(delta) <= 1, EventField.DELTA, "be from -1 to 1");
    return new Event.Listing(
        ts(zone),
        name(EventField.BOOK),
        symbol(),
        delta,
        isEmpty(EventField.VEGA) ? null : number(EventField.VEGA),
        isEmpty(EventField.RIGHT) ? null : ContractText.right(text(EventField.RIGHT).toString()),
        isEmpty(EventField.STRIKE) ? null : positive(EventField.STRIKE),
        isEmpty(EventField.EXPIRY)
            ? null
            : ContractText.expiryNanos(text(EventField.EXPIRY).toString()),
        isEmpty(EventField.SPOT) ? null : positive(EventField.SPOT));
  }

  private double positive(EventField field) {
    double number = number(field);
    check(number > 0, field, "be above 0");
    return number;
  }

  private @Nullable Side restingSide() {
    String aggressor = text(EventField.AGGRESSOR).toString();
    return switch (aggressor.toLowerCase(Locale.ROOT)) {
      case "buy" -> Side.ASK;
      case "sell" -> Side.BID;
      case "", "unknown" -> null;
      default -> throw BadEventException.badValue("aggressor", "be buy, sell or empty", aggressor);
    };
  }

  private long ts(@Nullable ZoneId zone) {
    return Timestamps.parse(respellTime.apply(required(EventField.TS)), zone);
  }

  private String symbol() {
    return Symbols.canonical(name(EventField.SYMBOL));
  }

  private String name(EventField field) {
    String name = required(field).toString();
    check(name.length() <= MAX_NAME_CHARS, field, "have at most " + MAX_NAME_CHARS + " characters");
    return name;
  }

  private long tradePriceNanos() {
    long nanos = NumberText.priceNanos(EventField.PRICE.label(), required(EventField.PRICE));
    check(nanos > 0, EventField.PRICE, "be above 0");
    return nanos;
  }

  private double fillSize() {
    double size = number(EventField.SIZE);
    check(
        size >= 0,
        EventField.SIZE,
        "be 0 or more (side tells a sale, and a bust takes a fill back)");
    return size;
  }

  private double size(EventField field) {
    double size = number(field);
    check(size >= 0, field, "be 0 or more");
    return size;
  }

  private double number(EventField field) {
    return NumberText.number(field.label(), required(field));
  }

  private <T extends Labelled> T choice(EventField field, T[] choices) {
    String text = required(field).toString();
    for (T choice : choices) {
      if (choice.name().equalsIgnoreCase(text)) {
        return choice;
      }
    }
    String labels = Arrays.stream(choices).map(Labelled::label).collect(Collectors.joining(", "));
    throw BadEventException.badValue(field.label(), "be one of " + labels, text);
  }

  private void check(boolean holds, EventField field, String rule) {
    if (!holds) {
      throw BadEventException.badValue(field.label(), rule, text(field));
    }
  }

  private CharSequence required(EventField field) {
    CharSequence text = text(field);
    if (text.isEmpty()) {
      throw missing(field.label());
    }
    return text;
  }

  private boolean has(EventField field) {
    return texts[field.ordinal()] != null;
  }

  private boolean isEmpty(EventField field) {
    return text(field).isEmpty();
  }

  private CharSequence text(EventField field) {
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
