package rebateadvisor.precompute.marketdata.layout;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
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

  private final boolean mapped;

  private final Map<String, CharSequence> marketCells = new LinkedHashMap<>();
  private final CharSequence id;
  private final Columns columns;
  private final SnapshotSigns signs = new SnapshotSigns();
  private final RunningVolumes volumes = new RunningVolumes();

  /** Null unless the rows are snapshots. */
  private final @Nullable CharSequence totalVolume;

  /** Gives the trade of a row that holds a quote too. */
  private final EventFields tradeFields = new EventFields();

  private boolean holdsBoth;
  private FileNotes.@Nullable Doubt doubt;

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
    this.columns = columns;
    totalVolume = totalVolume(columns, options, bound.keySet());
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
    if (totalVolume != null) {
      // The row's own event serves only for its time and symbol, if it is no quote.
      columns.derive(EventField.SIZE, () -> "1");
    }
    if (mapped) {
      spellOut(columns, bound, EventField.TYPE, Map.of("q", "quote", "t", "trade"));
    }
    spellOut(
        columns, bound, EventField.AGGRESSOR, mapped ? Map.of("b", "buy", "s", "sell") : Map.of());
  }

  /** A column that happens to have the name is not believed over a file's own trades. */
  private static @Nullable CharSequence totalVolume(
      Columns columns, ReadOptions options, Set<EventField> bound) {
    String given = options.columns().get(ReadOptions.TOTAL_VOLUME);
    String name =
        given == null
            ? ReadOptions.TOTAL_VOLUME
            : mappedNames(ReadOptions.TOTAL_VOLUME, given).get(0);
    boolean listsTrades =
        bound.contains(EventField.TYPE)
            || !bound.contains(EventField.PRICE)
            || (given == null
                && bound.contains(EventField.SIZE)
                && !bound.contains(EventField.BID));
    if (given != null && columns.has(name) && listsTrades) {
      throw columns.refusal("total_volume needs a column for price, and none for type");
    }
    return columns.has(name) && !listsTrades ? columns.number(name) : null;
  }

  /** A trade meets the quote that stood before its row, so it comes first. */
  @Override
  public void emit(Event event, Consumer<Event> out) {
    doubt = null;
    if (totalVolume != null && event instanceof Event.OfOption row) {
      BigDecimal rise = volumes.rise(row.symbol(), row.tsNanos(), totalVolume);
      if (rise.signum() > 0) {
        tradeFields.bind(EventField.SIZE, rise.toPlainString());
        out.accept(tradeBeside(row));
        doubt = FileNotes.Doubt.SAMPLED;
      }
      if (event instanceof Event.Trade) {
        return;
      }
    } else if (holdsBoth && event instanceof Event.Quote quote) {
      Event.Trade trade = tradeBeside(quote);
      doubt = signs.repeats(trade) ? FileNotes.Doubt.SAME_LAST_TRADE : null;
      out.accept(trade);
    } else if (event instanceof Event.Quote quote) {
      signs.quotedAlone(quote.symbol());
    }
    out.accept(event);
  }

  private Event.Trade tradeBeside(Event.OfOption row) {
    tradeFields.bind(EventField.TS, Timestamps.format(row.tsNanos()));
    tradeFields.bind(EventField.SYMBOL, row.symbol());
    return (Event.Trade) tradeFields.toEvent(null);
  }

  @Override
  public void finish(Consumer<Event> out) {
    signs
        .objection()
        .ifPresent(
            problem -> {
              throw columns.refusal(problem);
            });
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
    return doubt;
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
          return quoted || (hasQuotes && (price.isEmpty() || totalVolume != null))
              ? "quote"
              : "trade";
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
