package rebateadvisor.precompute.tables;

import static rebateadvisor.precompute.tables.ScheduleColumns.COLUMNS;
import static rebateadvisor.precompute.tables.ScheduleColumns.FILL_VALUE;
import static rebateadvisor.precompute.tables.ScheduleColumns.FLAGS;
import static rebateadvisor.precompute.tables.ScheduleColumns.HEADER_WORDS;
import static rebateadvisor.precompute.tables.ScheduleColumns.IMPROVE_INCOME;
import static rebateadvisor.precompute.tables.ScheduleColumns.IMPROVE_REBATE;
import static rebateadvisor.precompute.tables.ScheduleColumns.LUB;
import static rebateadvisor.precompute.tables.ScheduleColumns.MFR;
import static rebateadvisor.precompute.tables.ScheduleColumns.QUOTING_GAIN;
import static rebateadvisor.precompute.tables.ScheduleColumns.TOUCH_INCOME;
import static rebateadvisor.precompute.tables.ScheduleColumns.TOUCH_REBATE;

import java.io.IOException;
import java.nio.LongBuffer;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.QuoteIncome;

/** Lays a design's schedule out as {@link ScheduleColumns}. Equal columns are stored once. */
final class ScheduleWriter {
  private final Design design;
  private final long[] headers;
  private final long[][] columns;
  private final Map<LongBuffer, Long> startByContent = new HashMap<>();
  private final Deque<LongBuffer> unwritten = new ArrayDeque<>();
  private final ScheduleEntry derived = new ScheduleEntry();
  private long words;

  private ScheduleWriter(Design design, List<Cell> cells) {
    this.design = design;
    headers = new long[cells.size() * HEADER_WORDS];
    columns = new long[COLUMNS][design.grid().nodes()];
    unwritten.add(LongBuffer.wrap(headers));
    words = headers.length;
    for (int cell = 0; cell < cells.size(); cell++) {
      add(cells.get(cell), cell * HEADER_WORDS);
    }
  }

  static void write(Design design, TableLayout layout, Path file) throws IOException {
    ScheduleWriter writer = new ScheduleWriter(design, layout.scheduledCells());
    RowMap.write(file, writer.words, Long.BYTES, (row, bytes) -> bytes.putLong(writer.nextWord()));
  }

  private long nextWord() {
    LongBuffer column = unwritten.element();
    long word = column.get();
    if (!column.hasRemaining()) {
      unwritten.remove();
    }
    return word;
  }

  private void add(Cell cell, int header) {
    QuoteIncome income = QuoteIncome.of(design.model(), cell);
    headers[header + IMPROVE_INCOME] = bits(income.fills().improvePerSecond());
    headers[header + IMPROVE_INCOME + 1] = bits(income.edge(Regime.IMPROVE));
    headers[header + TOUCH_INCOME] = bits(income.fills().touchPerSecond());
    headers[header + TOUCH_INCOME + 1] = bits(income.edge(Regime.TOUCH));
    headers[header + ScheduleColumns.PER_CONTRACT] =
        bits(design.schedule().rebatePerContract(cell, cell.innermost()));
    headers[header + ScheduleColumns.PER_CONTRACT + 1] =
        bits(design.schedule().rebatePerContract(cell, Regime.TOUCH));
    if (design.model().paysPerContract(cell.option())) {
      headers[header + ScheduleColumns.BOUNDS_DIVISOR] = headers[header + IMPROVE_INCOME];
    }
    boolean[] derivable = new boolean[COLUMNS];
    Arrays.fill(derivable, MFR, COLUMNS, true);
    int lastOpen = 0;
    for (int node = 0; node < design.grid().nodes(); node++) {
      RebateRow row = design.anyRow(cell, node);
      columns[FLAGS][node] = row == null ? ScheduleEntry.CLOSED : ScheduleEntry.flagsOf(row);
      if (row != null) {
        putOpen(row, design.leastFillValue(cell, node), header, node, derivable);
        lastOpen = node;
      }
    }
    fillClosed(lastOpen);
    for (int column = 0; column < COLUMNS; column++) {
      headers[header + column] =
          derivable[column] ? ScheduleColumns.DERIVED : store(columns[column]);
    }
  }

  private void putOpen(RebateRow row, double fillValue, int header, int node, boolean[] derivable) {
    columns[FILL_VALUE][node] = bits(fillValue);
    columns[IMPROVE_REBATE][node] = bits(row.improveRebate());
    columns[TOUCH_REBATE][node] = bits(row.touchRebate());
    columns[MFR][node] = bits(row.mfr());
    columns[LUB][node] = bits(row.lub());
    columns[QUOTING_GAIN][node] = bits(row.quotingGain());
    derived.flags = (int) columns[FLAGS][node];
    derived.improveRebate = row.improveRebate();
    ScheduleColumns.derive(headers, header, fillValue, derived);
    derivable[MFR] &= bits(derived.mfr) == columns[MFR][node];
    derivable[LUB] &= bits(derived.lub) == columns[LUB][node];
    derivable[QUOTING_GAIN] &= bits(derived.quotingGain) == columns[QUOTING_GAIN][node];
  }

  /** Figures of a closed side are never read. An open one's make more columns equal. */
  private void fillClosed(int openNode) {
    for (int node = 0; node < design.grid().nodes(); node++) {
      if (columns[FLAGS][node] == ScheduleEntry.CLOSED) {
        for (int column = FILL_VALUE; column < COLUMNS; column++) {
          columns[column][node] = columns[column][openNode];
        }
      }
    }
  }

  private long store(long[] column) {
    boolean constant = Arrays.equals(column, 1, column.length, column, 0, column.length - 1);
    LongBuffer content = LongBuffer.wrap(Arrays.copyOf(column, constant ? 1 : column.length));
    long start = startByContent.computeIfAbsent(content, unused -> words);
    if (start == words) {
      unwritten.add(content.duplicate());
      words += content.remaining();
    }
    return constant ? -start : start;
  }

  private static long bits(double number) {
    return Double.doubleToLongBits(number);
  }
}
