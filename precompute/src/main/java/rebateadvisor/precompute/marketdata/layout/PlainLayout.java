package rebateadvisor.precompute.marketdata.layout;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.EventField;
import rebateadvisor.precompute.events.EventFields;
import rebateadvisor.precompute.events.NumberText;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.marketdata.csv.Columns;
import rebateadvisor.precompute.marketdata.csv.CsvHeader;
import rebateadvisor.precompute.marketdata.rows.FileNotes;
import rebateadvisor.precompute.marketdata.rows.ReadOptions;
import rebateadvisor.solver.market.Event;

/** The plain market CSV, under its own column names or those of a user's mapping. */
public final class PlainLayout implements CsvLayout {
  /** They show whether the quotes of one symbol are of one contract on one venue. */
  private static final List<String> MARKET_COLUMNS =
      List.of(
          "exchange",
          "venue",
          "expiry",
          "expiration",
          "strike",
          "strike_price",
          "right",
          "option_type");

  /** Two or three equal trades in a row are common. */
  private static final int MAX_SAME_TRADES = 5;

  private record SameTrades(long priceNanos, double size, int rows) {}

  private final boolean mapped;

  private final Map<String, CharSequence> marketCells = new LinkedHashMap<>();
  private final CharSequence id;
  private final Map<String, SameTrades> lastTrades = new HashMap<>();

  /** Gives the trade of a row that holds a quote too. */
  private final EventFields tradeFields = new EventFields();

  private boolean holdsBoth;
  private boolean repeatsTrade;

  static boolean fits(List<String> names, ReadOptions options) {
    Predicate<EventField> has =
        field -> names.containsAll(namesOf(field, names::contains, options));
    return has.test(EventField.TS)
        && Stream.of(EventField.TYPE, EventField.BID, EventField.ASK, EventField.PRICE)
            .anyMatch(has);
  }

  /**
   * The columns that a mapping's value names: one; a date and a time; or a root, an expiry, a right
   * and a strike. Pluses join them.
   */
  public static List<String> mappedNames(String field, String value) {
    List<String> parts = List.of(value.split("\\+", field.equals(EventField.TS.label()) ? 2 : -1));
    return CsvHeader.normalised(
        field.equals(EventField.TS.label())
                || (field.equals(EventField.SYMBOL.label()) && parts.size() == 4)
            ? parts
            : List.of(value));
  }

  private static List<String> namesOf(
      EventField field, Predicate<String> inHeader, ReadOptions options) {
    String value = options.columns().get(field.label());
    List<String> names = value == null ? List.of() : mappedNames(field.label(), value);
    return !names.isEmpty() && names.stream().allMatch(inHeader) ? names : List.of(field.label());
  }

  PlainLayout(Columns columns, ReadOptions options) {
    Map<EventField, CharSequence> bound = new EnumMap<>(EventField.class);
    boolean renamed = false;
    for (EventField field : EventField.values()) {
      List<String> names = namesOf(field, columns::has, options);
      String name = names.get(0);
      renamed |= !name.equals(field.label()) || names.size() == 4;
      if (names.size() == 4) {
        columns.derive(field, new ContractColumns(columns, names, false)::spell);
      } else if (field == EventField.SYMBOL
          && (columns.has(name) || !columns.has(EventField.BOOK.label()))) {
        columns.bindSymbol(name);
      } else if (names.size() == 2) {
        CharSequence date = columns.text(name);
        CharSequence time = columns.text(names.get(1));
        columns.derive(field, () -> date + " " + time);
      } else if (columns.has(name)) {
        bound.put(field, columns.bind(field, name));
      }
    }
    mapped = renamed;
    id = bound.getOrDefault(EventField.ID, "");
    MARKET_COLUMNS.stream()
        .filter(columns::has)
        .forEach(name -> marketCells.put(name, columns.text(name)));
    if (!bound.containsKey(EventField.TYPE)) {
      tradeFields.bind(EventField.TYPE, "trade");
      Stream.of(EventField.PRICE, EventField.SIZE)
          .filter(bound::containsKey)
          .forEach(field -> tradeFields.bind(field, requireNonNull(bound.get(field))));
      inferType(columns, bound);
    }
    if (mapped) {
      spellOut(columns, bound, EventField.TYPE, Map.of("q", "quote", "t", "trade"));
    }
    spellOut(
        columns, bound, EventField.AGGRESSOR, mapped ? Map.of("b", "buy", "s", "sell") : Map.of());
  }

  /** A trade meets the quote that stood before its row, so it comes first. */
  @Override
  public void emit(Event event, Consumer<Event> out) {
    repeatsTrade = false;
    if (holdsBoth && event instanceof Event.Quote quote) {
      tradeFields.bind(EventField.TS, Timestamps.format(quote.tsNanos()));
      tradeFields.bind(EventField.SYMBOL, quote.symbol());
      Event.Trade trade = (Event.Trade) tradeFields.toEvent(null);
      repeatsTrade =
          lastTrades.merge(
                      quote.symbol(),
                      new SameTrades(trade.priceNanos(), trade.size(), 1),
                      (last, now) ->
                          last.priceNanos == now.priceNanos && last.size == now.size
                              ? new SameTrades(now.priceNanos, now.size, last.rows + 1)
                              : now)
                  .rows
              > MAX_SAME_TRADES;
      out.accept(trade);
    } else if (!lastTrades.isEmpty() && event instanceof Event.Quote quote) {
      lastTrades.remove(quote.symbol());
    }
    out.accept(event);
  }

  @Override
  public String market(Event event) {
    return marketCells.isEmpty() || !(event instanceof Event.Quote)
        ? ""
        : marketCells.entrySet().stream()
            .map(cell -> cell.getKey() + " " + BadEventException.shown(cell.getValue().toString()))
            .collect(Collectors.joining(", "));
  }

  @Override
  public CharSequence venue() {
    return marketCells.getOrDefault("venue", marketCells.getOrDefault("exchange", ""));
  }

  @Override
  public CharSequence tradeId() {
    return id;
  }

  @Override
  public FileNotes.@Nullable Doubt doubt() {
    return repeatsTrade ? FileNotes.Doubt.SAME_LAST_TRADE : null;
  }

  @Override
  public boolean inTimeOrder() {
    return !mapped;
  }

  private void inferType(Columns columns, Map<EventField, CharSequence> bound) {
    CharSequence price = bound.getOrDefault(EventField.PRICE, "");
    CharSequence bid = bound.getOrDefault(EventField.BID, "");
    CharSequence ask = bound.getOrDefault(EventField.ASK, "");
    boolean hasQuotes = bound.containsKey(EventField.BID) || bound.containsKey(EventField.ASK);
    if (bound.containsKey(EventField.MAKER)) {
      // A maker's own quotes and fills must not pass for the market's; the empty type is refused.
      columns.derive(EventField.TYPE);
      return;
    }
    columns.derive(
        EventField.TYPE,
        () -> {
          boolean quoted = !(bid.isEmpty() && ask.isEmpty());
          holdsBoth =
              quoted
                  && !price.isEmpty()
                  && !NumberText.isZero(price)
                  && !NumberText.isZero(bound.getOrDefault(EventField.SIZE, ""))
                  && !(bound.containsKey(EventField.SIZE)
                      && requireNonNull(bound.get(EventField.SIZE)).isEmpty());
          return quoted || (hasQuotes && price.isEmpty()) ? "quote" : "trade";
        });
  }

  private void spellOut(
      Columns columns,
      Map<EventField, CharSequence> bound,
      EventField field,
      Map<String, String> words) {
    CharSequence cell = bound.get(field);
    if (cell != null) {
      CharSequence word =
          columns.derive(
              field,
              () ->
                  cell.isEmpty() || Columns.meansNoValue(cell)
                      ? ""
                      : words.getOrDefault(
                          cell.toString().toLowerCase(Locale.ROOT), cell.toString()));
      if (field == EventField.AGGRESSOR) {
        tradeFields.bind(field, word);
      }
    }
  }
}
