package rebateadvisor.app.ledger.statement;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What holds do to one firm's pay for a period. A closed month keeps it.
 *
 * @param hold the one under which {@code held} is kept; null if nothing is
 * @param released money that was held in {@code releasedMonths}, and is paid now
 */
public record HeldPay(
    @Nullable String hold,
    BigDecimal held,
    BigDecimal forfeited,
    BigDecimal released,
    List<String> releasedMonths) {
  public static final HeldPay NONE =
      new HeldPay(null, BigDecimal.ZERO, BigDecimal.ZERO, BigDecimal.ZERO, List.of());

  BigDecimal change() {
    return released.subtract(held).subtract(forfeited);
  }

  boolean isNone() {
    return held.signum() == 0 && forfeited.signum() == 0 && releasedMonths.isEmpty();
  }
}
