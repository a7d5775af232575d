package rebateadvisor.precompute.survey;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.ContractText;
import rebateadvisor.precompute.events.NumberText;
import rebateadvisor.precompute.marketdata.csv.CsvHeader;
import rebateadvisor.precompute.marketdata.csv.DateSpellings;
import rebateadvisor.precompute.marketdata.dbn.DbnFile;
import rebateadvisor.precompute.marketdata.dbn.Definitions;
import rebateadvisor.precompute.marketdata.rows.EventRow;
import rebateadvisor.precompute.marketdata.rows.Lines;
import rebateadvisor.precompute.text.FileErrors;
import rebateadvisor.precompute.text.TextFiles;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Symbols;

/**
 * Reads a listing: CSV with the columns symbol, underlying, right, strike and expiry, in any order,
 * or Databento's definitions as DBN.
 */
public final class ListingFile {
  private static final List<String> COLUMNS =
      List.of("symbol", "underlying", "right", "strike", "expiry");
  private static final int MAX_LINES_BEFORE_HEADER = 20;
  private static final int MAX_ROWS = 2_000_000;
  private static final int MAX_NAME_CHARS = 128;

  private ListingFile() {}

  /** By canonical symbol. An expiry that is a date alone is at the end of that day in UTC. */
  public static Map<String, Series> read(Path file) {
    Map<String, Series> bySymbol = new HashMap<>();
    try (InputStream in = TextFiles.openBytes(file, bytes -> {})) {
      if (TextFiles.isDbn(in)) {
        return read(file, new DbnFile(file, in));
      }
      Lines lines = new Lines(file, TextFiles.text(file, in));
      String first = Objects.requireNonNullElse(lines.nextNotBlank(), "");
      String head = first;
      for (int skipped = 0; headerOf(head).isEmpty(); skipped++) {
        String next = lines.nextNotBlank();
        if (next == null || skipped == MAX_LINES_BEFORE_HEADER) {
          throw new InvalidInputException(
              "%s must have the header %s, but starts %s"
                  .formatted(file, String.join(",", COLUMNS), BadEventException.shown(first)));
        }
        head = next;
      }
      CsvHeader header = headerOf(head).orElseThrow();
      for (String line = lines.nextNotBlank(); line != null; line = lines.nextNotBlank()) {
        try {
          add(header, cells(line, header.separator()), bySymbol);
        } catch (InvalidInputException e) {
          throw new InvalidInputException(
              EventRow.place(file, lines.number()) + ": " + e.getMessage(), e);
        }
      }
    } catch (IOException e) {
      throw FileErrors.refusal("cannot read " + file, e);
    }
    return bySymbol;
  }

  /** An expiry at midnight UTC gives only the date. */
  static Map<String, Series> of(Collection<Definitions.OptionDefinition> options) {
    long dayNanos = TimeUnit.DAYS.toNanos(1);
    return options.stream()
        .collect(
            Collectors.toMap(
                Definitions.OptionDefinition::symbol,
                option ->
                    new Series(
                        option.symbol(),
                        option.underlying(),
                        option.type(),
                        option.strike(),
                        option.expiryNanos() % dayNanos != 0
                            ? option.expiryNanos()
                            : Series.ofSymbol(option.symbol())
                                .map(Series::expiryNanos)
                                .orElse(option.expiryNanos() + dayNanos),
                        false)));
  }

  private static Map<String, Series> read(Path file, DbnFile dbn) throws IOException {
    Definitions definitions = new Definitions();
    definitions.addAll(dbn);
    if (definitions.options().isEmpty()) {
      throw new InvalidInputException(
          file + " must have the schema definition and define some option, but defines none");
    }
    return of(definitions.options());
  }

  /** Empty unless the line is the header. */
  private static Optional<CsvHeader> headerOf(String line) {
    return CsvHeader.readings(line).stream()
        .filter(header -> header.names().containsAll(COLUMNS))
        .findFirst();
  }

  private static void add(CsvHeader header, List<String> cells, Map<String, Series> bySymbol) {
    if (cells.stream().allMatch(String::isEmpty) || header.isRepeatedBy(cells)) {
      return;
    }
    List<String> names = header.names();
    if (cells.size() != names.size()) {
      throw new InvalidInputException(
          "a row must have %s cells, as the header has, but has %s"
              .formatted(names.size(), cells.size()));
    }
    List<String> own = COLUMNS.stream().map(column -> cells.get(names.indexOf(column))).toList();
    // A comma before three digits could separate thousands, so that is still refused.
    double strike =
        NumberText.number("strike", own.get(3).replaceFirst("^(\\d+),(\\d{1,2})$", "$1.$2"));
    if (strike <= 0) {
      throw BadEventException.badValue("strike", "be above 0", own.get(3));
    }
    Series series =
        new Series(
            Symbols.canonical(name("symbol", own.get(0))),
            name("underlying", own.get(1)),
            ContractText.right(own.get(2)),
            strike,
            expiryNanos(own.get(4)),
            Series.ofSymbol(own.get(0)).filter(Series::inCoin).isPresent());
    Series earlier = bySymbol.put(series.symbol(), series);
    if (earlier != null && !earlier.equals(series)) {
      throw BadEventException.badValue("symbol", "have one set of terms", series.symbol());
    }
    if (bySymbol.size() > MAX_ROWS) {
      throw new InvalidInputException("a listing must have at most " + MAX_ROWS + " options");
    }
  }

  private static String name(String column, String text) {
    if (text.isEmpty() || text.length() > MAX_NAME_CHARS) {
      throw BadEventException.badValue(column, "have 1 to " + MAX_NAME_CHARS + " characters", text);
    }
    if (text.chars().anyMatch(c -> c == '|' || Character.isISOControl(c))) {
      throw BadEventException.badValue(column, "have no '|' or control character", text);
    }
    return text;
  }

  private static long expiryNanos(String text) {
    try {
      // A spreadsheet rewrites a date in its own spelling when it saves the file.
      return text.matches("\\d{8}|[^:]*[^:\\d.][^:]*|\\d+\\.\\d+\\.\\d+")
          ? ContractText.expiryNanos(new DateSpellings(null).dateToIso(text))
          : ContractText.expiryNanos(text);
    } catch (BadEventException e) {
      throw BadEventException.badValue(
          "expiry",
          "be a date such as 2023-10-24, whose day cannot be taken for its month, or a time with"
              + " its zone",
          text);
    }
  }

  private static List<String> cells(String line, char separator) {
    try {
      return CsvReader.builder().fieldSeparator(separator).ofCsvRecord(line).stream()
          .flatMap(row -> row.getFields().stream())
          .map(String::strip)
          .toList();
    } catch (CsvParseException e) {
      throw BadEventException.badValue("a row", "be CSV", line);
    }
  }
}
