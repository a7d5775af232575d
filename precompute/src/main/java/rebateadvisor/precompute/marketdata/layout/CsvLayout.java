package rebateadvisor.precompute.marketdata.layout;

import java.time.ZoneId;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.marketdata.csv.Columns;
import rebateadvisor.precompute.marketdata.rows.ReadOptions;
import rebateadvisor.precompute.marketdata.rows.RowTally.Fate;

/** What the columns of one kind of CSV mean. Its constructor binds them to an event's fields. */
public interface CsvLayout {
  /**
   * Works out the fields that no cell holds as it stands.
   *
   * @return {@code USED}, or why the present row is left out
   */
  Fate prepareRow();

  /** False if files of this kind must be sorted. */
  default boolean inTimeOrder() {
    return false;
  }

  /** The zone of times that have none. */
  default @Nullable ZoneId zone(@Nullable ZoneId stated) {
    return stated;
  }

  /** Null if the names are no header of market data. */
  static @Nullable Function<Columns, CsvLayout> of(List<String> names, ReadOptions options) {
    if (DatabentoLayout.fits(names)) {
      return DatabentoLayout::new;
    } else if (ThetaDataLayout.fits(names)) {
      return ThetaDataLayout::new;
    } else if (PolygonLayout.fits(names)) {
      return PolygonLayout::new;
    } else if (TardisLayout.fits(names)) {
      return TardisLayout::new;
    }
    return PlainLayout.fits(names, options) ? columns -> new PlainLayout(columns, options) : null;
  }
}
