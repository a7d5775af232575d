package rebateadvisor.precompute.marketdata.layout;

import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.marketdata.csv.Columns;
import rebateadvisor.precompute.marketdata.rows.FileNotes;
import rebateadvisor.precompute.marketdata.rows.ReadOptions;
import rebateadvisor.precompute.marketdata.rows.RowTally.Fate;
import rebateadvisor.solver.market.Event;

/** What the columns of one kind of CSV mean. Its constructor binds them to an event's fields. */
public interface CsvLayout {
  /**
   * Works out the fields that no cell holds as it stands.
   *
   * @return {@code USED}, or why the present row is left out
   */
  default Fate prepareRow() {
    return Fate.USED;
  }

  /** Hands over the events of a used row, whose fields gave this one. */
  default void emit(Event event, Consumer<Event> out) {
    out.accept(event);
  }

  /** Hands over what follows from the file's end. */
  default void finish(Consumer<Event> out) {}

  /**
   * What must stay the same for the symbol of a used row, as "column value"; empty if nothing
   * tells.
   */
  default String market(Event event) {
    return "";
  }

  /**
   * The venue of the prepared row; empty if it names none, or is a quote of all venues together.
   */
  default CharSequence venue() {
    return Objects.requireNonNullElse(cancellableOn(), "");
  }

  /** Empty if the row's trade has none. */
  default CharSequence tradeId() {
    return "";
  }

  /** Where the row's trade was made; null unless a later row can cancel it. */
  default @Nullable CharSequence cancellableOn() {
    return null;
  }

  /** Whether a row that is left out as cancelled is the notice, and not the trade itself. */
  default boolean cancelsEarlierRow() {
    return true;
  }

  default FileNotes.@Nullable Doubt doubt() {
    return null;
  }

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
      return names.contains("is_trading") ? DatabentoStatusLayout::new : DatabentoLayout::new;
    } else if (CboeLayout.fits(names)) {
      return CboeLayout::new;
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
