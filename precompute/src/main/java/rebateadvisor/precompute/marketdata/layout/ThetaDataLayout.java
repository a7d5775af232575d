package rebateadvisor.precompute.marketdata.layout;

import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.EventField;
import rebateadvisor.precompute.events.NumberText;
import rebateadvisor.precompute.marketdata.csv.Columns;
import rebateadvisor.precompute.marketdata.csv.DerivedText;
import rebateadvisor.precompute.marketdata.rows.RowTally.Fate;

/** ThetaData's v3 quotes and trades. */
final class ThetaDataLayout implements CsvLayout {
  private static final ZoneId NEW_YORK = ZoneId.of("America/New_York");

  private final @Nullable CharSequence condition;
  private final @Nullable ContractColumns contract;

  static boolean fits(List<String> names) {
    return names.containsAll(List.of("timestamp", "bid_exchange", "bid_condition", "bid", "ask"))
        || names.containsAll(List.of("timestamp", "ext_condition1", "condition", "price"));
  }

  ThetaDataLayout(Columns columns) {
    columns.bind(EventField.TS, "timestamp");
    if (columns.has("strike")) {
      contract = new ContractColumns(columns);
    } else {
      contract = null;
      columns.bindSymbol("symbol");
    }
    if (columns.has("price")) {
      columns.derive(EventField.TYPE).set("trade");
      columns.bind(EventField.PRICE, "price");
      columns.bind(EventField.SIZE, "size");
      condition = columns.text("condition");
    } else {
      columns.bindQuotes("bid", "bid_size", "ask", "ask_size");
      condition = null;
    }
  }

  @Override
  public Fate prepareRow() {
    if (contract != null) {
      contract.spell();
    }
    return condition == null ? Fate.USED : fate(NumberText.code("condition", condition));
  }

  @Override
  public ZoneId zone(@Nullable ZoneId stated) {
    return NEW_YORK;
  }

  private static Fate fate(int code) {
    if (code >= 130 && code <= 144) {
      return Fate.COMPLEX_ORDER;
    }
    return switch (code) {
      case 0, 18, 95, 115, 145, 146 -> Fate.USED;
      case 40, 41, 42, 43, 44 -> Fate.CANCELLED;
      case 5, 6, 7, 21, 45, 62, 92, 97, 98, 125, 126, 127, 128 -> Fate.AUCTION;
      case 35, 36, 37, 38 -> Fate.COMPLEX_ORDER;
      default -> Fate.OTHER_CONDITION;
    };
  }

  /** Makes an OSI symbol of four columns. */
  private static final class ContractColumns {
    private static final Pattern EXPIRY = Pattern.compile("20(\\d\\d)-?(\\d\\d)-?(\\d\\d)");
    private static final long NANOS_PER_THOUSANDTH = 1_000_000;
    private static final long STRIKE_LIMIT_THOUSANDTHS = 100_000_000;

    private final CharSequence root;
    private final CharSequence expiration;
    private final CharSequence strike;
    private final CharSequence right;
    private final DerivedText symbol;
    private String spelt = "";

    ContractColumns(Columns columns) {
      root = columns.text("symbol");
      expiration = columns.text("expiration");
      strike = columns.number("strike");
      right = columns.text("right");
      symbol = columns.derive(EventField.SYMBOL);
    }

    void spell() {
      String cells = root + "," + expiration + "," + strike + "," + right;
      if (cells.equals(spelt)) {
        return;
      }
      Matcher expiry = EXPIRY.matcher(expiration);
      if (!expiry.matches()) {
        throw BadEventException.badValue("expiration", "be a date such as 2024-11-08", expiration);
      }
      long nanos = NumberText.priceNanos("strike", strike);
      long thousandths = nanos / NANOS_PER_THOUSANDTH;
      if (nanos % NANOS_PER_THOUSANDTH != 0 || thousandths >= STRIKE_LIMIT_THOUSANDTHS) {
        throw BadEventException.badValue(
            "strike", "be dollars below 100000, to three decimals", strike);
      }
      String kind = right.toString().toUpperCase(Locale.ROOT);
      if (!List.of("C", "CALL", "P", "PUT").contains(kind)) {
        throw BadEventException.badValue("right", "be call or put", right);
      }
      symbol.set(
          root
              + expiry.replaceFirst("$1$2$3")
              + kind.charAt(0)
              + Long.toString(STRIKE_LIMIT_THOUSANDTHS + thousandths).substring(1));
      spelt = cells;
    }
  }
}
