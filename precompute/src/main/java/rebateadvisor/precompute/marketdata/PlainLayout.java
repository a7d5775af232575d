package rebateadvisor.precompute.marketdata;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import rebateadvisor.precompute.marketdata.RowTally.Fate;

/** The plain market CSV, under its own column names or those of a user's mapping. */
final class PlainLayout implements Layout {
  private final List<Runnable> derivations = new ArrayList<>();
  private final boolean mapped;

  static boolean fits(List<String> names, ReadOptions options) {
    Predicate<Field> has = field -> names.containsAll(namesOf(field, names::contains, options));
    return has.test(Field.TS)
        && Stream.of(Field.TYPE, Field.BID, Field.ASK, Field.PRICE).anyMatch(has);
  }

  /** The columns that a mapping's value names: one, or a date's and a time's joined by a plus. */
  static List<String> mappedNames(String field, String value) {
    return CsvHeader.normalised(
        field.equals(Field.TS.label()) ? List.of(value.split("\\+", 2)) : List.of(value));
  }

  private static List<String> namesOf(
      Field field, Predicate<String> inHeader, ReadOptions options) {
    String value = options.columns().get(field.label());
    List<String> names = value == null ? List.of() : mappedNames(field.label(), value);
    return !names.isEmpty() && names.stream().allMatch(inHeader) ? names : List.of(field.label());
  }

  PlainLayout(Columns columns, ReadOptions options) {
    Map<Field, CharSequence> bound = new EnumMap<>(Field.class);
    boolean renamed = false;
    for (Field field : Field.values()) {
      List<String> names = namesOf(field, columns::has, options);
      String name = names.get(0);
      renamed |= !name.equals(field.label());
      if (field == Field.SYMBOL && (columns.has(name) || !columns.has(Field.BOOK.label()))) {
        columns.bindSymbol(name);
      } else if (names.size() == 2) {
        CharSequence date = columns.text(name);
        CharSequence time = columns.text(names.get(1));
        Derived joined = columns.derive(field);
        derivations.add(() -> joined.set(date + " " + time));
      } else if (columns.has(name)) {
        bound.put(field, columns.bind(field, name));
      }
    }
    mapped = renamed;
    if (!bound.containsKey(Field.TYPE)) {
      inferType(columns.derive(Field.TYPE), bound);
    }
    if (mapped) {
      spellOut(columns, bound, Field.TYPE, Map.of("q", "quote", "t", "trade"));
    }
    spellOut(columns, bound, Field.AGGRESSOR, mapped ? Map.of("b", "buy", "s", "sell") : Map.of());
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

  private void inferType(Derived type, Map<Field, CharSequence> bound) {
    CharSequence price = bound.getOrDefault(Field.PRICE, "");
    CharSequence bid = bound.getOrDefault(Field.BID, "");
    CharSequence ask = bound.getOrDefault(Field.ASK, "");
    boolean hasQuotes = bound.containsKey(Field.BID) || bound.containsKey(Field.ASK);
    if (bound.containsKey(Field.MAKER)) {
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
      Columns columns, Map<Field, CharSequence> bound, Field field, Map<String, String> words) {
    CharSequence cell = bound.get(field);
    if (cell != null) {
      Derived word = columns.derive(field);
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
