package rebateadvisor.precompute.tables;

/** The schedule's map, in whichever format. Any thread may read it. */
interface ScheduleRows {
  /** The cell is given by its place among the {@link TableLayout#scheduledCells}. */
  void read(int cell, int node, ScheduleEntry into);

  static int rowBytes(int format) {
    return format == 1 ? 1 + 5 * Double.BYTES : Long.BYTES;
  }

  /** A row of format 1 is the flags' byte and then five doubles. */
  static ScheduleRows of(RowMap map, int format, TableLayout layout) {
    if (format > 1) {
      return new ScheduleColumns(map, format, layout.scheduledCells().size());
    }
    return (cell, node, into) -> {
      long row = layout.row(cell, node);
      into.flags = map.getByte(row, 0);
      into.lub = map.getDouble(row, 1);
      into.mfr = map.getDouble(row, 9);
      into.improveRebate = map.getDouble(row, 17);
      into.touchRebate = map.getDouble(row, 25);
      into.quotingGain = map.getDouble(row, 33);
    };
  }
}
