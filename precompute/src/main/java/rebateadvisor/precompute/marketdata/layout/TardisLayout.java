package rebateadvisor.precompute.marketdata.layout;

import java.util.List;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.EventField;
import rebateadvisor.precompute.marketdata.csv.Columns;
import rebateadvisor.solver.market.Event;

/** Tardis's quotes, book_ticker and trades, on the exchange's clock. */
final class TardisLayout implements CsvLayout {
  private final CharSequence exchange;
  private final CharSequence id;

  static boolean fits(List<String> names) {
    return names.containsAll(List.of("exchange", "symbol", "timestamp", "local_timestamp"));
  }

  TardisLayout(Columns columns) {
    columns.bind(EventField.TS, "timestamp");
    columns.bindSymbol("symbol");
    exchange = columns.text("exchange");
    id = columns.textIfAny("id");
    if (columns.has("bid_amount")) {
      columns.bindQuotes("bid_price", "bid_amount", "ask_price", "ask_amount");
    } else if (columns.has("id") && columns.has("side")) {
      columns.bindTrades("price", "amount");
      columns.bind(EventField.AGGRESSOR, "side");
    } else {
      throw columns.refusal(
          "a Tardis file must hold quotes, book_ticker or trades, but this one has other columns");
    }
  }

  @Override
  public String market(Event event) {
    return "exchange " + BadEventException.shown(exchange.toString());
  }

  @Override
  public CharSequence venue() {
    return exchange;
  }

  @Override
  public CharSequence tradeId() {
    return id;
  }
}
