package rebateadvisor.precompute.marketdata.dbn;

import java.io.IOException;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.Contract;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Symbols;

/** What Databento's definition records say: each instrument's symbol, and each option's terms. */
public final class Definitions {
  static final int TYPE = 0x13;
  private static final int MAX_INSTRUMENT_DAYS = 5_000_000;
  private static final long LAST_NANOS = TimeUnit.DAYS.toNanos(47_846);

  /** An option's terms. For its expiry OPRA gives the start of the day in UTC. */
  public record OptionDefinition(
      String symbol, String underlying, Contract.Type type, double strike, long expiryNanos) {}

  /** Where a version keeps the fields that moved. */
  private record Offsets(
      int symbol,
      int symbolBytes,
      int asset,
      int assetBytes,
      int underlying,
      int kind,
      int strike) {}

  private static final List<Offsets> BY_VERSION =
      List.of(
          new Offsets(200, 22, 248, 7, 300, 325, 328),
          new Offsets(200, 71, 297, 7, 349, 374, 112),
          new Offsets(238, 71, 335, 11, 391, 487, 104));

  private final Map<Long, NavigableMap<Long, String>> symbolsByInstrument = new HashMap<>();
  private final Map<String, OptionDefinition> options = new HashMap<>();
  private int instrumentDays;

  /** Reads the rest of the file. */
  public void addAll(DbnFile file) throws IOException {
    while (file.next()) {
      if (file.type() == TYPE) {
        add(file);
      }
    }
  }

  public Collection<OptionDefinition> options() {
    return Collections.unmodifiableCollection(options.values());
  }

  /** By the latest definition up to that UTC day, as ids are used again. */
  @Nullable String symbolOf(long instrument, long day) {
    Map.Entry<Long, String> latest =
        symbolsByInstrument
            .getOrDefault(instrument, Collections.emptyNavigableMap())
            .floorEntry(day);
    return latest == null ? null : latest.getValue();
  }

  void add(DbnFile record) {
    Offsets at = BY_VERSION.get(record.header.version() - 1);
    String symbol = Symbols.canonical(record.textAt(at.symbol, at.symbolBytes));
    if (symbolsByInstrument
                .computeIfAbsent(record.instrument(), unused -> new TreeMap<>())
                .put(TimeUnit.NANOSECONDS.toDays(record.longAt(16)), symbol)
            == null
        && ++instrumentDays > MAX_INSTRUMENT_DAYS) {
      throw new InvalidInputException(
          "%s: definitions must be of at most %s instruments and days"
              .formatted(record.path, MAX_INSTRUMENT_DAYS));
    }
    int kind = record.byteAt(at.kind);
    long strikeNanos = record.longAt(at.strike);
    long expiryNanos = record.longAt(40);
    String underlying = record.textAt(at.underlying, 21);
    if ((kind == 'C' || kind == 'P')
        && strikeNanos > 0
        && strikeNanos < Long.MAX_VALUE
        && expiryNanos > 0
        && expiryNanos < LAST_NANOS) {
      String of = underlying.isEmpty() ? record.textAt(at.asset, at.assetBytes) : underlying;
      Contract.Type type = kind == 'C' ? Contract.Type.CALL : Contract.Type.PUT;
      double strike = (double) strikeNanos / 1e9;
      options.put(symbol, new OptionDefinition(symbol, of, type, strike, expiryNanos));
    }
  }
}
