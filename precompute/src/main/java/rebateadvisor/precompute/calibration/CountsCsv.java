package rebateadvisor.precompute.calibration;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.nio.file.Path;
import rebateadvisor.precompute.text.AtomicFiles;
import rebateadvisor.precompute.text.CsvText;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.precompute.text.FileErrors;
import rebateadvisor.solver.calibration.Counts;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Regime;

/** The raw terms of Eq. 54, before any prior, as CSV. */
public final class CountsCsv {
  /** Seconds show microseconds, and nanoseconds where there are any. */
  private static final int LEAST_DECIMALS = 6;

  private CountsCsv() {}

  public static void write(Book book, Counts counts, Path file) {
    try {
      AtomicFiles.write(file, text(book, counts));
    } catch (IOException e) {
      throw new InvalidInputException("cannot write " + file + ": " + FileErrors.reason(e), e);
    }
  }

  private static String text(Book book, Counts counts) throws IOException {
    StringWriter text = new StringWriter();
    try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text)) {
      csv.writeRecord("symbol", "side", "spread_ticks", "seconds", "touch_fills", "improve_fills");
      for (Cell cell : book.cells()) {
        BigDecimal seconds =
            Decimals.shortest(counts.secondsAtSpread(cell.option(), cell.spreadTicks()));
        csv.writeRecord(
            CsvText.of(book.options().get(cell.option()).symbol()),
            cell.side().label(),
            Integer.toString(cell.spreadTicks()),
            seconds.setScale(Math.max(LEAST_DECIMALS, seconds.scale())).toPlainString(),
            Decimals.format(counts.fills(cell, Regime.TOUCH)),
            Decimals.format(counts.fills(cell, Regime.IMPROVE)));
      }
    }
    return text.toString();
  }
}
