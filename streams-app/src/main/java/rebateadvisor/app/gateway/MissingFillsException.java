package rebateadvisor.app.gateway;

import java.math.BigDecimal;

/** A report that has been applied, but shows that the order had trades of which none told. */
public final class MissingFillsException extends RuntimeException {
  MissingFillsException(double filledBefore, double told, double filledNow) {
    super(
        "tag 14, CumQty, rose from %s to %s, but the report has trades of %s contracts; a fill is missing, so send it, or the maker's position from clearing"
            .formatted(plain(filledBefore), plain(filledNow), plain(told)));
  }

  private static String plain(double contracts) {
    return BigDecimal.valueOf(contracts).stripTrailingZeros().toPlainString();
  }
}
