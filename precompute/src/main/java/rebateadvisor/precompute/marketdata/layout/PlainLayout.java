package rebateadvisor.precompute.marketdata.layout;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.EventField;
import rebateadvisor.precompute.events.RejectReason;
import rebateadvisor.precompute.marketdata.csv.Columns;
import rebateadvisor.precompute.marketdata.csv.CsvHeader;
import rebateadvisor.precompute.marketdata.csv.DerivedText;
import rebateadvisor.precompute.marketdata.rows.ReadOptions;
import rebateadvisor.precompute.marketdata.rows.RowTally.Fate;

/** The plain market CSV, under its own column names or those of a user's mapping. */
public final class PlainLayout implements CsvLayout {
  private final List<Runnable> derivations = new ArrayList<>();
  private final boolean mapped;

  static boolean fits(List<String> names, ReadOptions options) {
    Predicate<EventField> has =
        field -> names.containsAll(namesOf(field, names::contains, options));
    return has.test(EventField.TS)
        && Stream.of(EventField.TYPE, EventField.BID, EventField.ASK, EventField.PRICE)
            .anyMatch(has);
  }

  /** The columns that a mapping's value names: one, or a date's and a time's joined by a plus. */
  public static List<String> mappedNames(String field, String value) {
    return CsvHeader.normalised(
        field.equals(EventField.TS.label()) ? List.of(value.split("\\+", 2)) : List.of(value));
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
      renamed |= !name.equals(field.label());
      if (field == EventField.SYMBOL
          && (columns.has(name) || !columns.has(EventField.BOOK.label()))) {
        columns.bindSymbol(name);
      } else if (names.size() == 2) {
        CharSequence date = columns.text(name);
        CharSequence time = columns.text(names.get(1));
        DerivedText joined = columns.derive(field);
        derivations.add(() -> joined.set(date + " " + time));
      } else if (columns.has(name)) {
        bound.put(field, columns.bind(field, name));
      }
    }
    mapped = renamed;
    if (!bound.containsKey(EventField.TYPE)) {
      inferType(columns.derive(EventField.TYPE), bound);
    }
    if (mapped) {
      spellOut(columns, bound, EventField.TYPE, Map.of("q", "quote", "t", "trade"));
    }
    spellOut(
        columns, bound, EventField.AGGRESSOR, mapped ? Map.of("b", "buy", "s", "sell") : Map.of());
  }

  @Override
  public Fate prepareRow() {
    for (int i = 0; i < derivations.size(); i++) {
      derivations.get(i).run();
    }
    return Fate.USED;
  }

  @Override
  public boolean inTimeOrder() {
    return !mapped;
  }

  private void inferType(DerivedText type, Map<EventField, CharSequence> bound) {
    CharSequence price = bound.getOrDefault(EventField.PRICE, "");
    CharSequence bid = bound.getOrDefault(EventField.BID, "");
    CharSequence ask = bound.getOrDefault(EventField.ASK, "");
    boolean hasQuotes = bound.containsKey(EventField.BID) || bound.containsKey(EventField.ASK);
    if (bound.containsKey(EventField.MAKER)) {
      // A maker's own quotes and fills must not pass for the market's; the empty type is refused.
      return;
    }
    derivations.add(
        () -> {
          if (!price.isEmpty() && !(bid.isEmpty() && ask.isEmpty())) {
            throw new BadEventException(
                RejectReason.MISSING_FIELD,
                "a row with both a quote and a price must have a type column to say which it is");
          }
          type.set(hasQuotes && price.isEmpty() ? "quote" : "trade");
        });
  }

  private void spellOut(
      Columns columns,
      Map<EventField, CharSequence> bound,
      EventField field,
      Map<String, String> words) {
    CharSequence cell = bound.get(field);
    if (cell != null) {
      DerivedText word = columns.derive(field);
      derivations.add(
          () ->
              word.set(
                  cell.isEmpty() || Columns.meansNoValue(cell)
                      ? ""
                      : words.getOrDefault(
                          cell.toString().toLowerCase(Locale.ROOT), cell.toString())));
    }
  }
}
