package rebateadvisor.precompute.marketdata;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Prices;
import rebateadvisor.solver.model.Side;

/** Writes an event as the JSON object that {@link EventFields} reads back. */
final class EventWriter {
  private final JsonGenerator json;

  EventWriter(JsonGenerator json) {
    this.json = json;
  }

  void write(Event event) throws IOException {
    json.writeStartObject();
    if (event instanceof Event.Quote quote) {
      start("quote", event);
      side(Field.BID, quote.bidNanos(), Field.BID_SIZE, quote.bidSize());
      side(Field.ASK, quote.askNanos(), Field.ASK_SIZE, quote.askSize());
      priceIfAny(Field.NEXT_BID, quote.nextBidNanos());
      priceIfAny(Field.NEXT_ASK, quote.nextAskNanos());
    } else if (event instanceof Event.Trade trade) {
      start("trade", event);
      side(Field.PRICE, trade.priceNanos(), Field.SIZE, trade.size());
      if (trade.restingSide() != null) {
        text(Field.AGGRESSOR, trade.restingSide() == Side.ASK ? "buy" : "sell");
      }
    } else if (event instanceof Event.Greeks greeks) {
      start("greeks", event);
      number(Field.DELTA, greeks.delta());
      number(Field.VEGA, greeks.vega());
    } else if (event instanceof Event.Status status) {
      start("status", event);
      text(Field.STATE, status.state().label());
    } else if (event instanceof Event.Underlying underlying) {
      start("underlying", event);
      text(Field.BOOK, underlying.book());
      number(Field.SPOT, underlying.spot());
      number(Field.VARIANCE, underlying.variance());
    } else if (event instanceof Event.Position position) {
      start("position", event);
      number(Field.QUANTITY, position.quantity());
    } else if (event instanceof Event.MakerQuote quote) {
      start("maker_quote", event);
      side(Field.BID, quote.bidNanos(), Field.BID_SIZE, quote.bidSize());
      side(Field.ASK, quote.askNanos(), Field.ASK_SIZE, quote.askSize());
    } else {
      Event.Fill fill = (Event.Fill) event;
      start("fill", event);
      text(Field.SIDE, fill.side().label());
      side(Field.PRICE, fill.priceNanos(), Field.SIZE, fill.size());
      text(Field.ID, fill.id());
    }
    json.writeEndObject();
  }

  private void start(String type, Event event) throws IOException {
    text(Field.TYPE, type);
    text(Field.TS, Timestamps.format(event.tsNanos()));
    if (event instanceof Event.OfMaker ofMaker) {
      text(Field.MAKER, ofMaker.maker());
    }
    if (event instanceof Event.OfOption ofOption) {
      text(Field.SYMBOL, ofOption.symbol());
    }
  }

  private void side(Field priceField, long priceNanos, Field sizeField, double size)
      throws IOException {
    if (priceNanos == Event.NO_PRICE) {
      json.writeNullField(priceField.label());
    }
    priceIfAny(priceField, priceNanos);
    number(sizeField, size);
  }

  private void priceIfAny(Field field, long priceNanos) throws IOException {
    if (priceNanos != Event.NO_PRICE) {
      json.writeFieldName(field.label());
      json.writeNumber(Prices.fromNanos(priceNanos).toPlainString());
    }
  }

  private void number(Field field, @Nullable Double value) throws IOException {
    if (value == null) {
      return;
    }
    long whole = value.longValue();
    if ((double) whole == value) {
      json.writeNumberField(field.label(), whole);
    } else {
      json.writeNumberField(field.label(), value);
    }
  }

  private void text(Field field, @Nullable String value) throws IOException {
    if (value != null) {
      json.writeStringField(field.label(), value);
    }
  }
}
