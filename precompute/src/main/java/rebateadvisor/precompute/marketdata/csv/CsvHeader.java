package rebateadvisor.precompute.marketdata.csv;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.util.List;
import java.util.Locale;
import rebateadvisor.precompute.events.EventJson;

/**
 * A header line of a CSV file.
 *
 * @param names in lower case, with spaces and hyphens as underscores
 */
public record CsvHeader(char separator, List<String> names) {
  private static final String SEPARATORS = ",;\t|";

  /** The line as each separator would split it. */
  public static List<CsvHeader> readings(String line) {
    if (line.length() > EventJson.MAX_RECORD_BYTES) {
      return List.of();
    }
    return SEPARATORS
        .chars()
        .mapToObj(mark -> new CsvHeader((char) mark, normalised(cells(line, (char) mark))))
        .toList();
  }

  /** Whether a later row is this header again, as in files joined end to end. */
  public boolean isRepeatedBy(List<String> cells) {
    return normalised(cells).equals(names);
  }

  private static List<String> cells(String line, char separator) {
    try {
      return CsvReader.builder().fieldSeparator(separator).ofSingleCsvRecord(line).getFields();
    } catch (CsvParseException e) {
      return List.of();
    }
  }

  public static List<String> normalised(List<String> cells) {
    return cells.stream()
        .map(cell -> cell.replaceAll("[\"\uFEFF]", "").strip())
        .map(name -> name.toLowerCase(Locale.ROOT).replaceAll("[ -]", "_"))
        .toList();
  }
}
