package rebateadvisor.precompute.tables;

import java.util.Arrays;
import rebateadvisor.solver.model.Regime;

/**
 * The schedule in formats 2 and 3: a header for each cell, and then columns with a word for each
 * node.
 *
 * <pre>
 * header words 0-6   where the cell's columns start: flags, least fill value, improve rebate, touch rebate,
 *                    MFR, LUB, quoting gain. Negated for a column of one word, which all nodes share
 *              7-10  doubles: fills per second and gain per fill when she improves, then at the touch
 *             11-13  doubles, from format 3: the improve and the touch rebate per contract, and what the
 *                    MFR per second is divided by. Where that is not 0, the MFR and LUB are per contract
 * </pre>
 *
 * The last three columns are {@link #DERIVED} wherever the formulas here give the solver's figures
 * to the bit. The formulas are part of the format, and must not change.
 */
final class ScheduleColumns implements ScheduleRows {
  static final int FLAGS = 0;
  static final int FILL_VALUE = 1;
  static final int IMPROVE_REBATE = 2;
  static final int TOUCH_REBATE = 3;
  static final int MFR = 4;
  static final int LUB = 5;
  static final int QUOTING_GAIN = 6;
  static final int COLUMNS = 7;
  static final int IMPROVE_INCOME = 7;
  static final int TOUCH_INCOME = 9;
  static final int PER_CONTRACT = 11;
  static final int BOUNDS_DIVISOR = 13;
  static final int HEADER_WORDS = 14;
  static final long DERIVED = 0;

  private final RowMap words;
  private final long[] headers;

  ScheduleColumns(RowMap words, int format, int cells) {
    this.words = words;
    headers = new long[cells * HEADER_WORDS];
    int stored = format == 2 ? PER_CONTRACT : HEADER_WORDS;
    Arrays.setAll(
        headers,
        word ->
            word % HEADER_WORDS < stored
                ? words.getLong((long) (word / HEADER_WORDS) * stored + word % HEADER_WORDS, 0)
                : 0);
  }

  @Override
  public void read(int cell, int node, ScheduleEntry into) {
    int header = cell * HEADER_WORDS;
    into.flags = (int) word(header + FLAGS, node);
    into.improvePerContract = Double.longBitsToDouble(headers[header + PER_CONTRACT]);
    into.touchPerContract = Double.longBitsToDouble(headers[header + PER_CONTRACT + 1]);
    if (into.target() == Regime.STAND_ASIDE) {
      into.improveRebate = 0;
      into.touchRebate = 0;
      into.mfr = Double.NaN;
      into.lub = Double.NaN;
      into.quotingGain = Double.NaN;
      return;
    }
    into.improveRebate = number(header + IMPROVE_REBATE, node);
    into.touchRebate = number(header + TOUCH_REBATE, node);
    derive(headers, header, number(header + FILL_VALUE, node), into);
    into.mfr = headers[header + MFR] == DERIVED ? into.mfr : number(header + MFR, node);
    into.lub = headers[header + LUB] == DERIVED ? into.lub : number(header + LUB, node);
    into.quotingGain =
        headers[header + QUOTING_GAIN] == DERIVED
            ? into.quotingGain
            : number(header + QUOTING_GAIN, node);
  }

  /** Sets the entry's MFR, LUB and quoting gain from its flags and its improve rebate. */
  static void derive(long[] headers, int header, double fillValue, ScheduleEntry entry) {
    double improving = income(headers, header + IMPROVE_INCOME, fillValue);
    double touching = income(headers, header + TOUCH_INCOME, fillValue);
    entry.mfr = touching - improving + 0.0;
    entry.lub = entry.improveRebate - entry.mfr;
    entry.quotingGain =
        (entry.target() == Regime.IMPROVE ? improving : touching) + entry.improveRebate;
    if (headers[header + BOUNDS_DIVISOR] != 0) {
      double rate = Double.longBitsToDouble(headers[header + PER_CONTRACT]);
      entry.mfr = entry.mfr / Double.longBitsToDouble(headers[header + BOUNDS_DIVISOR]);
      entry.lub = rate - entry.mfr;
      entry.quotingGain += rate * Double.longBitsToDouble(headers[header + IMPROVE_INCOME]);
    }
  }

  private static double income(long[] headers, int at, double fillValue) {
    return Double.longBitsToDouble(headers[at])
        * (Double.longBitsToDouble(headers[at + 1]) + fillValue);
  }

  private double number(int column, int node) {
    return Double.longBitsToDouble(word(column, node));
  }

  private long word(int column, int node) {
    long start = headers[column];
    return words.getLong(start < 0 ? -start : start + node, 0);
  }
}
