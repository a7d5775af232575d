package rebateadvisor.precompute.marketdata;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import java.util.ArrayList;
import java.util.List;

/**
 * Gathers the cells of each CSV row. The parser's own handler makes a string even of an empty cell,
 * and passes all through one long-lived array, whose every store the collector must track.
 */
final class CsvCells extends AbstractBaseCsvCallbackHandler<CsvCells.Row> {
  // A row that never ends must not fill the heap.
  private static final int MAX_CELLS = 1 << 14;
  private static final int MAX_CHARS = 1 << 26;

  /** A row, and the line of the parser's input on which it starts, counted from 1. */
  record Row(long line, List<String> cells) {}

  private final int usualCells;
  private List<String> cells = List.of();
  private int chars;

  CsvCells(int usualCells) {
    this.usualCells = usualCells;
  }

  @Override
  protected void handleBegin(long line) {
    cells = new ArrayList<>(usualCells);
    chars = 0;
  }

  @Override
  protected void handleField(int index, char[] buffer, int offset, int length, boolean quoted) {
    chars += length;
    if (index >= MAX_CELLS || chars > MAX_CHARS) {
      throw new CsvParseException("the row is too long");
    }
    cells.add(length == 0 ? "" : new String(buffer, offset, length));
  }

  @Override
  protected Row buildRecord() {
    return new Row(getStartingLineNumber(), cells);
  }
}
