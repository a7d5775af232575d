package rebateadvisor.app.ledger.statement;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BudgetCutTest {
  private static BigDecimal paid(Map<String, BudgetCut.Due> dues, BudgetCut cut, String firm) {
    return Invoice.rounded(
        dues.get(firm).total().add(cut.byFirm().getOrDefault(firm, BigDecimal.ZERO)), 2);
  }

  private static BudgetCut.Due due(int earned, int adjustments) {
    return new BudgetCut.Due(BigDecimal.valueOf(earned), BigDecimal.valueOf(adjustments));
  }

  @Test
  void adjustmentsComeFirstAndWhatIsOwedStaysOwed() {
    Map<String, BudgetCut.Due> dues = Map.of("A", due(600, 0), "B", due(300, 50), "C", due(-50, 0));

    BudgetCut cut = BudgetCut.of(dues, BigDecimal.valueOf(300), 2);

    assertThat(Stream.of("A", "B", "C").map(firm -> paid(dues, cut, firm).toPlainString()))
        .containsExactly("200.00", "150.00", "-50.00");
  }

  @Test
  void noSeededMonthPassesItsBudgetOrLeavesMoreThanACentAFirm() {
    Random random = new Random(1);
    for (int month = 0; month < 5_000; month++) {
      Map<String, BudgetCut.Due> dues = new HashMap<>();
      for (int firm = random.nextInt(8); firm >= 0; firm--) {
        dues.put(
            "F" + firm,
            new BudgetCut.Due(
                BigDecimal.valueOf(random.nextLong(-100_000, 10_000_000), 4),
                BigDecimal.valueOf(
                    random.nextInt(4) == 0 ? random.nextLong(-3_000_000, 6_000_000) : 0, 4)));
      }
      BigDecimal budget = BigDecimal.valueOf(random.nextLong(1, 400_000), 2);

      BudgetCut cut = BudgetCut.of(dues, budget, 2);

      BigDecimal total =
          dues.keySet().stream()
              .map(firm -> paid(dues, cut, firm))
              .reduce(BigDecimal.ZERO, BigDecimal::add);
      assertThat(total).as("%s of %s", dues, budget).isLessThanOrEqualTo(budget);
      if (!cut.byFirm().isEmpty()) {
        assertThat(total)
            .isGreaterThanOrEqualTo(budget.subtract(BigDecimal.valueOf(dues.size(), 2)));
        assertThat(cut.byFirm().values()).allMatch(money -> money.signum() <= 0);
      }
    }
  }
}
