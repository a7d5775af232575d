package rebateadvisor.app.ledger.statement;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a month's invoices within the budget, by paying every firm the same share of what it has
 * earned. What a firm owes stays owed, and adjustments for closed months come first, as their own
 * month's share is in them already.
 *
 * @param share from 0 to 1
 * @param byFirm money, 0 or less
 */
record BudgetCut(BigDecimal share, Map<String, BigDecimal> byFirm) {
  static final BudgetCut NONE = new BudgetCut(BigDecimal.ONE, Map.of());

  /** Fewer digits than a share has, so that a third of 300 is 100.00 and not 99.99. */
  private static final MathContext NEAREST = new MathContext(28);

  /** A firm's pay for the month itself, and for closed months. */
  record Due(BigDecimal earned, BigDecimal adjustments) {
    BigDecimal total() {
      return earned.add(adjustments);
    }
  }

  static BudgetCut of(Map<String, Due> dues, @Nullable BigDecimal budget, int decimals) {
    if (budget == null
        || sum(dues.values(), due -> Invoice.rounded(due.total(), decimals)).compareTo(budget)
            <= 0) {
      return NONE;
    }
    BigDecimal earned = sum(dues.values(), due -> due.earned.max(BigDecimal.ZERO));
    BigDecimal room = budget.subtract(sum(dues.values(), Due::total)).add(earned);
    BigDecimal share = shareOf(room, earned);
    Function<Due, BigDecimal> paid =
        due ->
            due.total()
                .subtract(due.earned.max(BigDecimal.ZERO).multiply(BigDecimal.ONE.subtract(share)));
    // Below 1 only if the adjustments alone pass the budget.
    BigDecimal rest =
        shareOf(
            budget.subtract(sum(dues.values(), due -> paid.apply(due).min(BigDecimal.ZERO))),
            sum(dues.values(), due -> paid.apply(due).max(BigDecimal.ZERO)));
    Map<String, BigDecimal> cuts = new HashMap<>();
    // Rounded down, or the cents of several firms could pass the budget.
    dues.forEach(
        (firm, due) ->
            cuts.put(
                firm,
                paid.apply(due)
                    .multiply(paid.apply(due).signum() > 0 ? rest : BigDecimal.ONE)
                    .round(NEAREST)
                    .setScale(decimals, RoundingMode.FLOOR)
                    .subtract(due.total())));
    return new BudgetCut(share, cuts);
  }

  private static BigDecimal shareOf(BigDecimal room, BigDecimal wanted) {
    return room.compareTo(wanted) >= 0
        ? BigDecimal.ONE
        : room.signum() <= 0 ? BigDecimal.ZERO : room.divide(wanted, MathContext.DECIMAL128);
  }

  private static BigDecimal sum(Collection<Due> dues, Function<Due, BigDecimal> part) {
    return dues.stream().map(part).reduce(BigDecimal.ZERO, BigDecimal::add);
  }
}
