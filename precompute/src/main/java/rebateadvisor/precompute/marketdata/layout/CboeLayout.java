package rebateadvisor.precompute.marketdata.layout;

import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.EventField;
import rebateadvisor.precompute.events.NumberText;
import rebateadvisor.precompute.marketdata.csv.Columns;
import rebateadvisor.precompute.marketdata.rows.RowTally.Fate;

/**
 * Cboe DataShop's option quotes and option trades. The quote beside a trade is only a sample, and
 * is not taken.
 */
final class CboeLayout implements CsvLayout {
  private static final List<String> CONTRACT =
      List.of("root", "expiration", "option_type", "strike");

  private final @Nullable CharSequence condition;
  private final CharSequence cancelled;
  private final CharSequence sequence;
  private final @Nullable CharSequence venue;

  static boolean fits(List<String> names) {
    return names.containsAll(CONTRACT) && names.contains("quote_datetime");
  }

  CboeLayout(Columns columns) {
    columns.bind(EventField.TS, "quote_datetime");
    columns.derive(EventField.SYMBOL, new ContractColumns(columns, CONTRACT, false)::spell);
    boolean trades = columns.has("trade_price");
    if (trades) {
      columns.bindTrades("trade_price", "trade_size");
    } else {
      columns.bindQuotes("bid", "bid_size", "ask", "ask_size");
    }
    condition = trades ? columns.text("trade_condition_id") : null;
    cancelled = trades ? columns.textIfAny("canceled_trade_condition_id") : "";
    sequence = trades ? columns.textIfAny("sequence_number") : "";
    venue = trades ? columns.textIfAny("exchange_id") : null;
  }

  @Override
  public Fate prepareRow() {

    if (condition == null) {
      return Fate.USED;
    }
    int code = NumberText.code("trade_condition_id", condition);
    if (!cancelsEarlierRow() || (code >= 40 && code <= 44)) {
      return Fate.CANCELLED;
    }
    if ((code >= 35 && code <= 38) || (code >= 119 && code <= 133)) {
      return Fate.COMPLEX_ORDER;
    }
    return switch (code) {
      case 0, 18, 95 -> Fate.USED;
      case 114, 115, 116, 117 -> Fate.AUCTION;
      default -> Fate.OTHER_CONDITION;
    };
  }

  @Override
  public CharSequence tradeId() {
    return sequence;
  }

  @Override
  public @Nullable CharSequence cancellableOn() {
    return venue;
  }

  /** Older files mark the trade itself. */
  @Override
  public boolean cancelsEarlierRow() {
    return cancelled.isEmpty() || NumberText.isZero(cancelled);
  }

  @Override
  public ZoneId zone(@Nullable ZoneId stated) {
    return ThetaDataLayout.NEW_YORK;
  }
}
