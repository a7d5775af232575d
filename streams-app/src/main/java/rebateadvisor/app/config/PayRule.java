package rebateadvisor.app.config;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.yaml.YamlNode;

/**
 * How a firm's rebate for a month becomes what it is paid: the config's {@code ledger.pay}.
 *
 * @param capPerMonth money; null if there is none
 */
public record PayRule(boolean onlyIfMet, @Nullable BigDecimal capPerMonth) {
  /** What the firm owes stays owed. */
  public BigDecimal payable(BigDecimal rebate, boolean missed) {
    return onlyIfMet && missed
        ? rebate.min(BigDecimal.ZERO)
        : capPerMonth == null ? rebate : rebate.min(capPerMonth);
  }

  static PayRule read(YamlNode node, boolean obliged) {
    node.allowKeys("only_if_met", "cap_per_month");
    Settings.refuseBlank(node);
    boolean onlyIfMet = node.find("only_if_met").map(YamlNode::bool).orElse(false);
    if (onlyIfMet && !obliged) {
      throw node.get("only_if_met")
          .error("needs an obligation to meet: obligation.time or min_presence");
    }
    return new PayRule(onlyIfMet, node.find("cap_per_month").map(Settings::positive).orElse(null));
  }
}
