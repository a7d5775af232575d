package rebateadvisor.precompute.marketdata.layout;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.EventField;
import rebateadvisor.precompute.events.NumberText;
import rebateadvisor.precompute.marketdata.csv.Columns;
import rebateadvisor.precompute.marketdata.csv.DerivedText;
import rebateadvisor.precompute.marketdata.rows.RowTally.Fate;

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
  private final @Nullable Constant instrument;
  private final @Nullable Constant venue;

  static boolean fits(List<String> names) {
    return names.containsAll(List.of("ts_event", "rtype", "publisher_id", "instrument_id"));
  }

  DatabentoLayout(Columns columns) {
    if (!columns.has("action") || columns.has("order_id")) {
      throw columns.refusal(
          "a Databento file must have the schema mbp-1, cmbp-1, mbp-10, tbbo or trades, but this"
              + " one holds orders, bars or samples");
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
    instrument =
        columns.has("symbol")
            ? null
            : new Constant(
                columns,
                "instrument_id",
                "in a file with no symbol column (export it with map_symbols)");
    // Only the consolidated schemas lack depth. In the others, each venue has a book of its own.
    venue =
        columns.has("depth")
            ? new Constant(
                columns,
                "publisher_id",
                "as each venue has its own book (use cmbp-1, or one venue)")
            : null;
  }

  @Override
  public Fate prepareRow() {
    if (instrument != null) {
      instrument.check();
    }
    // The book beside a trade is the one before it, which an earlier row gave.
    boolean trade = "T".contentEquals(action);
    if (!trade && (action.length() != 1 || "ACMRFN".indexOf(action.charAt(0)) < 0)) {
      throw BadEventException.badValue("action", "be A, C, M, R, T, F or N", action);
    }
    type.set(trade ? "trade" : "quote");
    if (trade) {
      aggressor.set(aggressor());
    } else if (venue != null) {
      venue.check();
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
  public boolean inTimeOrder() {
    return true;
  }

  private String aggressor() {
    return switch (side.toString()) {
      case "B" -> "buy";
      case "A" -> "sell";
      case "N" -> "";
      default -> throw BadEventException.badValue("side", "be A, B or N", side);
    };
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

  /** A column that must have one value throughout. */
  private static final class Constant {
    private final String name;
    private final String why;
    private final CharSequence cell;
    private String first = "";

    Constant(Columns columns, String name, String why) {
      this.name = name;
      this.why = why;
      cell = columns.text(name);
    }

    void check() {
      if (first.isEmpty() && NumberText.isDigits(cell)) {
        first = cell.toString();
      } else if (!first.contentEquals(cell)) {
        throw BadEventException.badValue(name, "stay " + first + " " + why, cell);
      }
    }
  }
}
