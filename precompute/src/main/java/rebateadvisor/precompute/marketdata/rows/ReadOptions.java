package rebateadvisor.precompute.marketdata.rows;

import java.time.ZoneId;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.EventField;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * What a user states about data files that the files do not.
 *
 * @param zone of times that have none
 * @param dateOrder of dates such as 01/02/2024
 * @param symbol of the rows of a file with no symbol column
 * @param columns the file's name for each of the plain CSV's columns that it names otherwise
 * @param sort whether any file may be out of time order
 * @param venue as the files spell it; rows that name another are left out
 */
public record ReadOptions(
    @Nullable ZoneId zone,
    @Nullable DateOrder dateOrder,
    @Nullable String symbol,
    Map<String, String> columns,
    boolean sort,
    @Nullable String venue) {
  /** The column of snapshots that has the day's running volume. */
  public static final String TOTAL_VOLUME = "total_volume";

  public static final ReadOptions NONE = new ReadOptions(null, null, null, Map.of(), false);

  /** Whether the day or the month comes first. */
  public enum DateOrder {
    DMY,
    MDY
  }

  public ReadOptions {
    for (String key : columns.keySet()) {
      if (EventField.labelled(key) == null && !key.equals(TOTAL_VOLUME)) {
        throw new InvalidInputException(
            "--columns must map columns of the plain CSV, such as ts, symbol, type, bid, bid_size,"
                + " ask, ask_size, price, size, total_volume or aggressor, but has "
                + BadEventException.shown(key));
      }
    }
    if (venue != null && venue.isBlank()) {
      throw new InvalidInputException("--venue must name a venue, but is empty");
    }
    columns = Map.copyOf(columns);
  }

  /** For the rows of every venue. */
  public ReadOptions(
      @Nullable ZoneId zone,
      @Nullable DateOrder dateOrder,
      @Nullable String symbol,
      Map<String, String> columns,
      boolean sort) {
    this(zone, dateOrder, symbol, columns, sort, null);
  }
}
