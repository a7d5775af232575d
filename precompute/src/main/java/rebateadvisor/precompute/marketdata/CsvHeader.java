package rebateadvisor.precompute.marketdata;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A header line of the plain market CSV.
 *
 * @param names in lower case, with spaces and hyphens as underscores
 */
record CsvHeader(char separator, List<String> names) {
  private static final String SEPARATORS = ",;\t|";
  private static final List<String> REQUIRED = List.of("ts", "symbol", "type");

  /** Null unless some separator splits the line into columns that include ts, symbol and type. */
  static @Nullable CsvHeader of(String line) {
    if (line.length() > EventJson.MAX_RECORD_BYTES) {
      return null;
    }
    for (int i = 0; i < SEPARATORS.length(); i++) {
      char separator = SEPARATORS.charAt(i);
      List<String> names = normalised(cells(line, separator));
      if (names.containsAll(REQUIRED)) {
        return new CsvHeader(separator, names);
      }
    }
    return null;
  }

  /** Whether a later row is this header again, as in files joined end to end. */
  boolean isRepeatedBy(List<String> cells) {
    return normalised(cells).equals(names);
  }

  private static List<String> cells(String line, char separator) {
    try {
      return CsvReader.builder().fieldSeparator(separator).ofSingleCsvRecord(line).getFields();
    } catch (CsvParseException e) {
      return List.of();
    }
  }

  private static List<String> normalised(List<String> cells) {
    return cells.stream()
        .map(
            cell ->
                cell.replaceAll("[\"\uFEFF]", "")
                    .strip()
                    .toLowerCase(Locale.ROOT)
                    .replaceAll("[ -]", "_"))
        .toList();
  }
}
