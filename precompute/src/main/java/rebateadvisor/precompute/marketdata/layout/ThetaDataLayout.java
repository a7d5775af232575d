package rebateadvisor.precompute.marketdata.layout;

import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.EventField;
import rebateadvisor.precompute.events.NumberText;
import rebateadvisor.precompute.feed.StandingQuotes;
import rebateadvisor.precompute.marketdata.csv.Columns;
import rebateadvisor.precompute.marketdata.rows.RowTally.Fate;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;

/**
 * ThetaData's quotes, trades and trade_quote, of v3 and v2. The quote beside a trade is one that
 * the file of quotes has too, so only the trade is taken.
 */
final class ThetaDataLayout implements CsvLayout {
  static final ZoneId NEW_YORK = ZoneId.of("America/New_York");
  private static final List<String> TIMES = List.of("timestamp", "trade_timestamp", "ms_of_day");
  private static final int MILLIS_PER_DAY = 86_400_000;

  private final boolean trades;
  private final List<CharSequence> conditions;
  private final @Nullable CharSequence venue;
  private final Map<String, Long> haltedNanosBySymbol = new LinkedHashMap<>();

  static boolean fits(List<String> names) {
    return TIMES.stream().anyMatch(names::contains)
        && (names.containsAll(List.of("bid_exchange", "bid_condition", "bid", "ask"))
            || names.containsAll(List.of("ext_condition1", "condition", "price")));
  }

  ThetaDataLayout(Columns columns) {
    boolean v2 = columns.has("ms_of_day");
    if (v2) {
      deriveTime(columns);
    } else {
      columns.bind(EventField.TS, columns.has("timestamp") ? "timestamp" : "trade_timestamp");
    }
    if (columns.has("strike")) {
      List<String> names = List.of(v2 ? "root" : "symbol", "expiration", "right", "strike");
      columns.derive(EventField.SYMBOL, new ContractColumns(columns, names, v2)::spell);
    } else {
      columns.bindSymbol("symbol");
    }
    trades = columns.has("price");
    if (trades) {
      columns.bindTrades("price", "size");
    } else {
      columns.bindQuotes("bid", "bid_size", "ask", "ask_size");
    }
    conditions =
        (trades
                ? Stream.of("condition")
                : Stream.of("bid_condition", "ask_condition").filter(columns::has))
            .map(columns::text)
            .toList();
    venue = !trades ? null : columns.has("exchange") ? columns.text("exchange") : "";
  }

  @Override
  public Fate prepareRow() {

    return trades ? fate(NumberText.code("condition", conditions.get(0))) : Fate.USED;
  }

  /** A halt is a quote's condition, and the next quote without it ends the halt. */
  @Override
  public void emit(Event event, Consumer<Event> out) {
    if (event instanceof Event.Quote quote && isHalted()) {
      out.accept(new Event.Status(quote.tsNanos(), quote.symbol(), TradingState.HALTED));
      if (haltedNanosBySymbol.put(quote.symbol(), quote.tsNanos()) == null) {
        out.accept(StandingQuotes.emptied(quote, quote.tsNanos()));
      }
      return;
    }
    if (event instanceof Event.Quote quote && haltedNanosBySymbol.remove(quote.symbol()) != null) {
      out.accept(new Event.Status(quote.tsNanos(), quote.symbol(), TradingState.OPEN));
    }
    out.accept(event);
  }

  /** Or the next day's file would be halted throughout. With no quote, no time counts meanwhile. */
  @Override
  public void finish(Consumer<Event> out) {
    haltedNanosBySymbol.forEach(
        (symbol, tsNanos) -> out.accept(new Event.Status(tsNanos, symbol, TradingState.OPEN)));
  }

  @Override
  public @Nullable CharSequence cancellableOn() {
    return venue;
  }

  @Override
  public ZoneId zone(@Nullable ZoneId stated) {
    return NEW_YORK;
  }

  private static void deriveTime(Columns columns) {
    CharSequence date = columns.text("date");
    CharSequence millisOfDay = columns.number("ms_of_day");
    Map<String, String> isoByDate = new HashMap<>();
    columns.derive(
        EventField.TS,
        () -> {
          int millis = NumberText.code("ms_of_day", millisOfDay);
          if (millis >= MILLIS_PER_DAY) {
            throw BadEventException.badValue(
                "ms_of_day", "be under " + MILLIS_PER_DAY, millisOfDay);
          }
          return isoByDate.computeIfAbsent(date.toString(), columns.dates()::dateToIso)
              + "T"
              + DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.ofNanoOfDay(millis * 1_000_000L));
        });
  }

  /**
   * The vendor's halts, the market-wide ones, and the opening rotation and pre-open, in which
   * nothing trades either.
   */
  private boolean isHalted() {
    for (CharSequence condition : conditions) {
      int code = condition.isEmpty() ? 0 : NumberText.code("a quote's condition", condition);
      if (code == 2
          || (code >= 17 && code <= 40 && code != 21 && code != 23)
          || (code >= 66 && code <= 68)) {
        return true;
      }
    }
    return false;
  }

  private static Fate fate(int code) {
    if (code >= 130 && code <= 144) {
      return Fate.COMPLEX_ORDER;
    }
    return switch (code) {
      case 0, 18, 95, 115, 145, 146 -> Fate.USED;
      case 40, 41, 42, 43, 44 -> Fate.CANCELLED;
      case 5, 6, 7, 21, 45, 62, 92, 97, 98, 125, 126, 127, 128 -> Fate.AUCTION;
      case 35, 36, 37, 38 -> Fate.COMPLEX_ORDER;
      default -> Fate.OTHER_CONDITION;
    };
  }
}
