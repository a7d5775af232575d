package rebateadvisor.precompute.marketdata.layout;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.EventField;
import rebateadvisor.precompute.events.NumberText;
import rebateadvisor.precompute.marketdata.csv.Columns;
import rebateadvisor.precompute.marketdata.rows.RowTally.Fate;

/** Polygon's (Massive's) flat files of option quotes and trades. */
final class PolygonLayout implements CsvLayout {
  private static final Pattern LIST_MARKS = Pattern.compile("[\\[\\],; ]+");
  private static final int FIRST_OPTIONS_CODE = 201;

  private final CharSequence conditions;
  private final CharSequence correction;
  private final @Nullable CharSequence venue;

  static boolean fits(List<String> names) {
    return names.contains("sip_timestamp")
        && (names.contains("bid_price") || names.contains("price"));
  }

  PolygonLayout(Columns columns) {
    columns.bind(EventField.TS, "sip_timestamp");
    columns.bindSymbol("ticker");
    boolean trades = columns.has("price");
    if (trades) {
      columns.bindTrades("price", "size");
    } else {
      columns.bindQuotes("bid_price", "bid_size", "ask_price", "ask_size");
    }
    conditions = trades ? columns.text("conditions") : "";
    correction = trades ? columns.textIfAny("correction") : "";
    venue = trades ? columns.textIfAny("exchange") : null;
  }

  @Override
  public Fate prepareRow() {
    if (!correction.isEmpty() && NumberText.code("correction", correction) != 0) {
      return Fate.CANCELLED;
    }
    if (conditions.isEmpty()) {
      return Fate.USED;
    }
    return LIST_MARKS
        .splitAsStream(conditions)
        .filter(code -> !code.isEmpty())
        .map(PolygonLayout::fate)
        .filter(fate -> fate != Fate.USED)
        .min(Comparator.naturalOrder())
        .orElse(Fate.USED);
  }

  @Override
  public @Nullable CharSequence cancellableOn() {
    return venue;
  }

  /**
   * Corrections 10 and 11 are the notices of a cancel and an error. The others mark the trade
   * itself, or correct it.
   */
  @Override
  public boolean cancelsEarlierRow() {
    return correction.isEmpty()
        || Set.of(0, 10, 11).contains(NumberText.code("correction", correction));
  }

  private static Fate fate(String text) {
    int code = NumberText.code("conditions", text);
    if (code < FIRST_OPTIONS_CODE) {
      throw BadEventException.badValue("conditions", "be those of options, from 201 up", text);
    }
    if (code >= 232 && code <= 246) {
      return Fate.COMPLEX_ORDER;
    }
    return switch (code) {
      case 209, 219 -> Fate.USED;
      case 201, 203, 205, 207 -> Fate.CANCELLED;
      case 206, 208, 210, 227, 228, 229, 230 -> Fate.AUCTION;
      default -> Fate.OTHER_CONDITION;
    };
  }
}
