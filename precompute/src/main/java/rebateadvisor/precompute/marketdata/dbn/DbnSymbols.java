package rebateadvisor.precompute.marketdata.dbn;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Symbols;

/**
 * Finds the symbol of each record of one DBN file, which has only an instrument's id for the day.
 */
final class DbnSymbols {
  static final int MAPPING_TYPE = 0x16;
  private static final int MAX_SYMBOL_CHARS = 128;
  private static final int MAX_INSTRUMENTS = 5_000_000;

  private final Map<Long, List<DbnHeader.Mapping>> mappings;
  private final Definitions definitions;
  private final @Nullable String stated;
  private final Map<Long, String> announced = new HashMap<>();
  private final Map<Long, String> today = new HashMap<>();
  private final Map<String, Long> instrumentToday = new HashMap<>();
  private long day = -1;

  /** {@code stated} is the user's name for the option of a file that has just one. */
  DbnSymbols(DbnHeader header, Definitions definitions, @Nullable String stated) {
    this.definitions = definitions;
    mappings =
        header.mappings().stream().collect(Collectors.groupingBy(DbnHeader.Mapping::instrument));
    this.stated =
        header.mappings().stream().map(DbnHeader.Mapping::symbol).distinct().count() > 1
            ? null
            : stated;
  }

  /** A live feed names its instruments in records of their own. */
  void announce(DbnFile record) {
    if (announced.size() >= MAX_INSTRUMENTS) {
      throw new InvalidInputException(
          "%s must name at most %s instruments".formatted(record.path, MAX_INSTRUMENTS));
    }
    announced.put(
        record.instrument(),
        record.header.version() == 1 ? record.textAt(38, 22) : record.textAt(89, 71));
    day = -1;
  }

  /**
   * Canonical. Throws {@link BadEventException} if there is none, or it is that of another
   * instrument too.
   */
  String of(long instrument, long tsNanos) {
    if (TimeUnit.NANOSECONDS.toDays(tsNanos) != day) {
      day = TimeUnit.NANOSECONDS.toDays(tsNanos);
      today.clear();
      instrumentToday.clear();
    }
    String symbol = today.get(instrument);
    if (symbol == null) {
      symbol = Symbols.canonical(find(instrument));
      long first = instrumentToday.computeIfAbsent(symbol, unused -> instrument);
      if (first != instrument) {
        throw BadEventException.badValue(
            "instrument_id",
            "stay " + first + " all day for " + BadEventException.shown(symbol),
            Long.toString(instrument));
      }
      today.put(instrument, symbol);
    }
    return symbol;
  }

  private String find(long instrument) {
    int date = Integer.parseInt(LocalDate.ofEpochDay(day).format(DateTimeFormatter.BASIC_ISO_DATE));
    String symbol = stated != null ? stated : announced.get(instrument);
    for (DbnHeader.Mapping mapping : mappings.getOrDefault(instrument, List.of())) {
      if (symbol == null && mapping.fromDate() <= date && date < mapping.toDate()) {
        symbol = mapping.symbol();
      }
    }
    symbol = symbol != null ? symbol : definitions.symbolOf(instrument, day);
    if (symbol == null || symbol.isBlank() || symbol.length() > MAX_SYMBOL_CHARS) {
      throw BadEventException.badValue(
          "instrument_id",
          "have a symbol in the file's header, in a file of definitions beside it, or by"
              + " --data-symbol",
          Long.toString(instrument));
    }
    return symbol;
  }
}
