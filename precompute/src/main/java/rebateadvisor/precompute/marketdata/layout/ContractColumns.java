package rebateadvisor.precompute.marketdata.layout;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.ContractText;
import rebateadvisor.precompute.events.NumberText;
import rebateadvisor.precompute.marketdata.csv.Columns;
import rebateadvisor.precompute.marketdata.csv.DateSpellings;
import rebateadvisor.solver.model.Contract;

/** Makes an OSI symbol of four columns. */
final class ContractColumns {
  private static final Pattern EXPIRY = Pattern.compile("(?:20)?(\\d\\d)-?(\\d\\d)-?(\\d\\d)");
  private static final long NANOS_PER_THOUSANDTH = 1_000_000;
  private static final long STRIKE_LIMIT_THOUSANDTHS = 100_000_000;

  private final CharSequence root;
  private final CharSequence expiration;
  private final CharSequence right;
  private final CharSequence strike;
  private final long nanosPerThousandth;
  private final DateSpellings dates;
  private String cellsSpelt = "";
  private String spelt = "";

  /**
   * {@code names} are those of the root, the expiry, the right and the strike, which is in dollars
   * unless {@code inThousandths}.
   */
  ContractColumns(Columns columns, List<String> names, boolean inThousandths) {
    root = columns.text(names.get(0));
    expiration = columns.text(names.get(1));
    right = columns.text(names.get(2));
    strike = columns.number(names.get(3));
    nanosPerThousandth = inThousandths ? 1_000 * NANOS_PER_THOUSANDTH : NANOS_PER_THOUSANDTH;
    dates = columns.dates();
  }

  String spell() {
    String cells = root + "," + expiration + "," + strike + "," + right;
    if (!cells.equals(cellsSpelt)) {
      spelt =
          root
              + expiry()
              + (ContractText.right(right.toString()) == Contract.Type.CALL ? "C" : "P")
              + Long.toString(STRIKE_LIMIT_THOUSANDTHS + thousandths()).substring(1);
      cellsSpelt = cells;
    }
    return spelt;
  }

  private String expiry() {
    Matcher expiry;
    try {
      expiry = EXPIRY.matcher(dates.dateToIso(expiration));
    } catch (BadEventException e) {
      throw BadEventException.badValue(
          "expiration",
          "be a date such as 2024-11-08, or have its order stated by --date-order",
          expiration);
    }
    // Six digits alone are OSI's own spelling, but with marks they could be a day first.
    if (!expiry.matches() || (expiry.start(1) == 0 && expiry.end() != 6)) {
      throw BadEventException.badValue("expiration", "be a date such as 2024-11-08", expiration);
    }
    return expiry.replaceFirst("$1$2$3");
  }

  private long thousandths() {
    long nanos = NumberText.priceNanos("strike", strike);
    if (nanos % nanosPerThousandth != 0 || nanos / nanosPerThousandth >= STRIKE_LIMIT_THOUSANDTHS) {
      throw BadEventException.badValue(
          "strike", "be dollars below 100000, to three decimals", strike);
    }
    return nanos / nanosPerThousandth;
  }
}
