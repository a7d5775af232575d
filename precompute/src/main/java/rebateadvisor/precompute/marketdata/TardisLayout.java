package rebateadvisor.precompute.marketdata;

import java.util.List;
import rebateadvisor.precompute.marketdata.RowTally.Fate;

/** Tardis's quotes, book_ticker and trades, on the exchange's clock. */
final class TardisLayout implements Layout {
  static boolean fits(List<String> names) {
    return names.containsAll(List.of("exchange", "symbol", "timestamp", "local_timestamp"));
  }

  TardisLayout(Columns columns) {
    columns.bind(Field.TS, "timestamp");
    columns.bindSymbol("symbol");
    if (columns.has("bid_amount")) {
      columns.bindQuotes("bid_price", "bid_amount", "ask_price", "ask_amount");
    } else if (columns.has("id") && columns.has("side")) {
      columns.derive(Field.TYPE).set("trade");
      columns.bind(Field.PRICE, "price");
      columns.bind(Field.SIZE, "amount");
      columns.bind(Field.AGGRESSOR, "side");
    } else {
      throw columns.refusal(
          "a Tardis file must hold quotes, book_ticker or trades, but this one has other columns");
    }
  }

  @Override
  public Fate prepareRow() {
    return Fate.USED;
  }
}
