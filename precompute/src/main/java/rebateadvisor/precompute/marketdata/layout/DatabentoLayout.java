package rebateadvisor.precompute.marketdata.layout;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.EventField;
import rebateadvisor.precompute.events.NumberText;
import rebateadvisor.precompute.marketdata.csv.Columns;
import rebateadvisor.precompute.marketdata.csv.DerivedText;
import rebateadvisor.precompute.marketdata.dbn.DatabentoCodes;
import rebateadvisor.precompute.marketdata.rows.FileNotes;
import rebateadvisor.precompute.marketdata.rows.RowTally.Fate;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/** Databento's mbp-1, cmbp-1, mbp-10, tbbo and trades, with raw or pretty prices and times. */
final class DatabentoLayout implements CsvLayout {
  private static final String UNDEFINED_PRICE = Long.toString(Long.MAX_VALUE);

  /** Beside ISO times, a whole number shorter than this is a pretty price that lost its point. */
  private static final int LEAST_RAW_DIGITS = 7;

  private record Price(CharSequence cell, DerivedText decimal) {}

  private final CharSequence time;
  private final CharSequence action;
  private final CharSequence side;
  private final DerivedText type;
  private final DerivedText aggressor;
  private final List<Price> tradePrices = new ArrayList<>();
  private final List<Price> bookPrices = new ArrayList<>();
  private final CharSequence flags;
  private final CharSequence instrument;
  private final CharSequence publisher;
  private final boolean consolidated;
  private final Map<String, String> instrumentToday = new HashMap<>();
  private final boolean named;
  private long day;

  static boolean fits(List<String> names) {
    return names.containsAll(List.of("ts_event", "rtype", "publisher_id", "instrument_id"));
  }

  DatabentoLayout(Columns columns) {
    if (!columns.has("action") || columns.has("order_id")) {
      throw columns.refusal(
          "a Databento file must have the schema mbp-1, cmbp-1, mbp-10, tbbo, trades or status, but"
              + " this one holds orders, bars or samples");
    }
    time = columns.bind(EventField.TS, "ts_recv");
    columns.bindSymbol("symbol");
    columns.bind(EventField.SIZE, "size");
    action = columns.text("action");
    side = columns.text("side");
    type = columns.derive(EventField.TYPE);
    aggressor = columns.derive(EventField.AGGRESSOR);
    tradePrices.add(price(columns, EventField.PRICE, "price"));
    if (columns.has("bid_px_00")) {
      bookPrices.add(price(columns, EventField.BID, "bid_px_00"));
      bookPrices.add(price(columns, EventField.ASK, "ask_px_00"));
      columns.bind(EventField.BID_SIZE, "bid_sz_00");
      columns.bind(EventField.ASK_SIZE, "ask_sz_00");
    }
    if (columns.has("bid_px_01")) {
      bookPrices.add(price(columns, EventField.NEXT_BID, "bid_px_01"));
      bookPrices.add(price(columns, EventField.NEXT_ASK, "ask_px_01"));
    }
    flags = columns.textIfAny("flags");
    instrument = columns.text("instrument_id");
    named = columns.has("symbol");
    // Only the consolidated schemas lack depth. In the others, each venue has a book of its own.
    consolidated = !columns.has("depth");
    publisher = columns.text("publisher_id");
  }

  @Override
  public Fate prepareRow() {

    // The book beside a trade is the one before it, which an earlier row gave.
    boolean trade = DatabentoCodes.isTrade(letter("action", action));
    type.set(trade ? "trade" : "quote");
    if (trade) {
      Side hit = DatabentoCodes.restingSide(letter("side", side));
      aggressor.set(hit == null ? "" : hit == Side.ASK ? "buy" : "sell");
    }
    for (Price price : trade ? tradePrices : bookPrices) {
      if (!price.cell.isEmpty() && price.cell.charAt(0) == '-') {
        // Only a spread has a price below zero, and a product's file lists its spreads too.
        return Fate.COMPLEX_ORDER;
      }
      price.decimal.set(decimal(price.cell));
    }
    // A spread may also trade at zero.
    return trade && NumberText.isZero(tradePrices.get(0).decimal) ? Fate.COMPLEX_ORDER : Fate.USED;
  }

  @Override
  public CharSequence venue() {
    return consolidated && !DatabentoCodes.isTrade(letter("action", action)) ? "" : publisher;
  }

  @Override
  public boolean inTimeOrder() {
    return true;
  }

  /** An instrument's id holds for a day, so that is checked here and not across files. */
  @Override
  public String market(Event event) {
    if (named && TimeUnit.NANOSECONDS.toDays(event.tsNanos()) != day) {
      day = TimeUnit.NANOSECONDS.toDays(event.tsNanos());
      instrumentToday.clear();
    }
    String first =
        instrumentToday.computeIfAbsent(
            ((Event.OfOption) event).symbol(), unused -> instrument.toString());
    if (!first.contentEquals(instrument)) {
      String where =
          named
              ? " all day under one symbol (export the instruments' own symbols)"
              : " in a file with no symbol column (export it with map_symbols)";
      throw BadEventException.badValue("instrument_id", "stay " + first + where, instrument);
    }
    return !consolidated && event instanceof Event.Quote ? DatabentoCodes.venue(publisher) : "";
  }

  @Override
  public FileNotes.@Nullable Doubt doubt() {
    return flags.isEmpty() ? null : DatabentoCodes.doubtOf(NumberText.code("flags", flags));
  }

  private static char letter(String column, CharSequence cell) {
    if (cell.length() != 1) {
      throw BadEventException.badValue(column, "be one letter", cell);
    }
    return cell.charAt(0);
  }

  private CharSequence decimal(CharSequence price) {
    if (UNDEFINED_PRICE.contentEquals(price)) {
      return "";
    }
    if (!NumberText.isDigits(price)
        || (price.length() < LEAST_RAW_DIGITS && !NumberText.isDigits(time))) {
      return price;
    }
    StringBuilder digits =
        new StringBuilder(20).append("0".repeat(Math.max(0, 10 - price.length()))).append(price);
    return digits.insert(digits.length() - 9, '.');
  }

  private static Price price(Columns columns, EventField field, String name) {
    return new Price(columns.number(name), columns.derive(field));
  }
}
