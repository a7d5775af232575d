package rebateadvisor.app.ledger.statement;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.cases.Hold;

/**
 * What holds do to one firm's pay for a period. A closed month keeps it.
 *
 * @param hold the one under which {@code held} is kept; null if nothing is
 * @param held carried forward to the next invoice
 * @param broughtForward what was held in {@code fromMonths}
 * @param fate of that money; null if there is none
 * @param lostBeforeNanos by maker, the time up to which the period's own pay is forfeited
 */
public record HeldPay(
    @Nullable String hold,
    BigDecimal held,
    BigDecimal forfeited,
    BigDecimal broughtForward,
    List<String> fromMonths,
    Hold.@Nullable State fate,
    Map<String, Long> lostBeforeNanos) {
  public static final HeldPay NONE =
      new HeldPay(
          null, BigDecimal.ZERO, BigDecimal.ZERO, BigDecimal.ZERO, List.of(), null, Map.of());

  BigDecimal change() {
    return broughtForward.subtract(held).subtract(forfeited);
  }

  boolean isNone() {
    return held.signum() == 0
        && forfeited.signum() == 0
        && fromMonths.isEmpty()
        && lostBeforeNanos.isEmpty();
  }
}
