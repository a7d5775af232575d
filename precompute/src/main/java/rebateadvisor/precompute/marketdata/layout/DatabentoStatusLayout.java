package rebateadvisor.precompute.marketdata.layout;

import java.util.Locale;
import rebateadvisor.precompute.events.EventField;
import rebateadvisor.precompute.events.NumberText;
import rebateadvisor.precompute.marketdata.csv.Columns;
import rebateadvisor.precompute.marketdata.csv.DerivedText;
import rebateadvisor.precompute.marketdata.dbn.DatabentoCodes;
import rebateadvisor.precompute.marketdata.rows.RowTally.Fate;
import rebateadvisor.solver.market.TradingState;

/** Databento's status schema: halts, opens and closes. */
final class DatabentoStatusLayout implements CsvLayout {
  private final CharSequence action;
  private final CharSequence isTrading;
  private final DerivedText state;

  DatabentoStatusLayout(Columns columns) {
    columns.bind(EventField.TS, "ts_recv");
    columns.bindSymbol("symbol");
    columns.derive(EventField.TYPE).set("status");
    action = columns.text("action");
    isTrading = columns.text("is_trading");
    state = columns.derive(EventField.STATE);
  }

  @Override
  public Fate prepareRow() {
    // A data frame saves Y and N as True and False.
    char trading =
        switch (isTrading.toString().toLowerCase(Locale.ROOT)) {
          case "y", "true" -> 'Y';
          case "n", "false" -> 'N';
          default -> '~';
        };
    TradingState now = DatabentoCodes.stateOf(NumberText.code("action", action), trading);
    state.set(now == null ? "" : now.label());
    return now == null ? Fate.OTHER_TYPE : Fate.USED;
  }

  @Override
  public boolean inTimeOrder() {
    return true;
  }
}
