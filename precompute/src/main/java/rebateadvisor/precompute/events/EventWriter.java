package rebateadvisor.precompute.events;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Prices;
import rebateadvisor.solver.model.Side;

/** Writes an event as the JSON object that {@link EventFields} reads back. */
record EventWriter(JsonGenerator json) {

  void write(Event event) throws IOException {
    json.writeStartObject();
    start(event);
    if (event instanceof Event.TwoSided quote) {
      side(EventField.BID, quote.bidNanos(), EventField.BID_SIZE, quote.bidSize());
      side(EventField.ASK, quote.askNanos(), EventField.ASK_SIZE, quote.askSize());
      if (quote instanceof Event.Quote ofFeed) {
        priceIfAny(EventField.NEXT_BID, ofFeed.nextBidNanos());
        priceIfAny(EventField.NEXT_ASK, ofFeed.nextAskNanos());
      }
    } else if (event instanceof Event.Trade trade) {
      side(EventField.PRICE, trade.priceNanos(), EventField.SIZE, trade.size());
      if (trade.restingSide() != null) {
        text(EventField.AGGRESSOR, trade.restingSide() == Side.ASK ? "buy" : "sell");
      }
    } else if (event instanceof Event.Greeks greeks) {
      number(EventField.DELTA, greeks.delta());
      number(EventField.VEGA, greeks.vega());
    } else if (event instanceof Event.Status status) {
      text(EventField.STATE, status.state().label());
    } else if (event instanceof Event.Underlying underlying) {
      text(EventField.BOOK, underlying.book());
      number(EventField.SPOT, underlying.spot());
      number(EventField.VARIANCE, underlying.variance());
    } else if (event instanceof Event.Listing listing) {
      listing(listing);
    } else if (event instanceof Event.Position position) {
      number(EventField.QUANTITY, position.quantity());
      text(EventField.SOURCE, position.clearing() ? "clearing" : null);
    } else if (event instanceof Event.Bust bust) {
      text(EventField.ID, bust.id());
      number(EventField.SIZE, bust.size() > 0 ? bust.size() : null);
      if (bust.side() != null) {
        text(EventField.SIDE, bust.side().label());
        number(EventField.SIZE_BEFORE, bust.sizeBefore());
      }
    } else if (event instanceof Event.CancelAll cancel) {
      text(EventField.BOOK, cancel.book());
    } else if (event instanceof Event.Fill fill) {
      text(EventField.SIDE, fill.side().label());
      side(EventField.PRICE, fill.priceNanos(), EventField.SIZE, fill.size());
      text(EventField.ID, fill.id());
      text(EventField.COUNTERPARTY, fill.counterparty());
    }
    json.writeEndObject();
  }

  private void listing(Event.Listing listing) throws IOException {
    text(EventField.BOOK, listing.book());
    text(EventField.SYMBOL, listing.symbol());
    number(EventField.DELTA, listing.delta());
    number(EventField.VEGA, listing.vega());
    text(EventField.RIGHT, listing.right() == null ? null : listing.right().label());
    number(EventField.STRIKE, listing.strike());
    text(
        EventField.EXPIRY,
        listing.expiryNanos() == null ? null : Timestamps.format(listing.expiryNanos()));
    number(EventField.SPOT, listing.spot());
  }

  private void start(Event event) throws IOException {
    text(EventField.TYPE, EventJson.TYPES.get(event.getClass()));
    text(EventField.TS, Timestamps.format(event.tsNanos()));
    if (event instanceof Event.OfMaker ofMaker) {
      text(EventField.MAKER, ofMaker.maker());
    }
    if (event instanceof Event.OfOption ofOption && !(event instanceof Event.CancelAll)) {
      text(EventField.SYMBOL, ofOption.symbol());
    }
  }

  private void side(EventField priceField, long priceNanos, EventField sizeField, double size)
      throws IOException {
    if (priceNanos == Event.NO_PRICE) {
      json.writeNullField(priceField.label());
    }
    priceIfAny(priceField, priceNanos);
    number(sizeField, size);
  }

  private void priceIfAny(EventField field, long priceNanos) throws IOException {
    if (priceNanos != Event.NO_PRICE) {
      json.writeFieldName(field.label());
      json.writeNumber(Prices.fromNanos(priceNanos).toPlainString());
    }
  }

  private void number(EventField field, @Nullable Double value) throws IOException {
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

  private void text(EventField field, @Nullable String value) throws IOException {
    if (value != null) {
      json.writeStringField(field.label(), value);
    }
  }
}
