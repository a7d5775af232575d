package rebateadvisor.app.config;

import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.yaml.YamlNode;
import rebateadvisor.solver.model.Prices;

/**
 * The limits on what is paid: the config's {@code ledger.pay}.
 *
 * @param capPerMonth money, for each firm; null if there is none
 * @param maxWidth price points; nothing is paid in a wider market. Null if any width will do
 * @param contractsMultiple null unless set
 * @param budgetPerMonth money, for all firms together; null if there is none
 * @param stipend money, for each firm that meets its obligation in a month; null if there is none
 */
public record PayRule(
    boolean onlyIfMet,
    @Nullable BigDecimal capPerMonth,
    @Nullable BigDecimal maxWidth,
    @Nullable Double contractsMultiple,
    @Nullable BigDecimal budgetPerMonth,
    @Nullable BigDecimal stipend) {
  private static final double USUAL_CONTRACTS_MULTIPLE = 3;

  /** A maker's paid contracts in a day, at most, for each that the model expects of her. */
  public BigDecimal contractsPerExpected() {
    return BigDecimal.valueOf(
        Objects.requireNonNullElse(contractsMultiple, USUAL_CONTRACTS_MULTIPLE));
  }

  /** Whether a market with these best prices is too wide to be paid for. */
  public boolean isTooWide(long bidNanos, long askNanos) {
    return maxWidth != null && askNanos - bidNanos > Prices.toNanos(maxWidth);
  }

  /** Turns a firm's rebate for a month into what it is paid. What the firm owes stays owed. */
  public BigDecimal payable(BigDecimal rebate, boolean missed) {
    return onlyIfMet && missed
        ? rebate.min(BigDecimal.ZERO)
        : capPerMonth == null ? rebate : rebate.min(capPerMonth);
  }

  static PayRule read(YamlNode node, boolean obliged) {
    node.allowKeys(
        "only_if_met",
        "cap_per_month",
        "max_width",
        "contracts_multiple",
        "budget_per_month",
        "stipend");
    Settings.refuseBlank(node);
    boolean onlyIfMet = node.find("only_if_met").map(YamlNode::bool).orElse(false);
    if ((onlyIfMet || node.find("stipend").isPresent()) && !obliged) {
      throw node.get(onlyIfMet ? "only_if_met" : "stipend")
          .error("needs an obligation to meet: obligation.time or min_presence");
    }
    return new PayRule(
        onlyIfMet,
        node.find("cap_per_month").map(Settings::positive).orElse(null),
        node.find("max_width").map(Settings::price).orElse(null),
        node.find("contracts_multiple")
            .map(given -> new Settings(node).number("contracts_multiple", 0, 1, 1_000_000))
            .orElse(null),
        node.find("budget_per_month").map(Settings::positive).orElse(null),
        node.find("stipend").map(Settings::positive).orElse(null));
  }
}
