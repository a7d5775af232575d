package rebateadvisor.app.config;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.yaml.YamlNode;

/**
 * The config file's {@code ledger} mapping. docs/concepts/ledger.md explains each key.
 *
 * @param zone the exchange's, in which days and months begin
 * @param minPresence two-sided time as a share of the time due; null if there is no such obligation
 * @param maxWidth in price points; null if any width counts as two-sided
 * @param minSize contracts; null means one lot of the book
 * @param budgetPerDay money, for each book
 */
public record LedgerSettings(
    ZoneId zone,
    @Nullable Double minPresence,
    @Nullable BigDecimal maxWidth,
    @Nullable Double minSize,
    @Nullable BigDecimal budgetPerDay) {
  static LedgerSettings read(YamlNode node) {
    node.allowKeys("zone", "min_presence", "max_width", "min_size", "budget_per_day");
    return new LedgerSettings(
        node.find("zone").map(LedgerSettings::zone).orElse(ZoneId.of("UTC")),
        node.find("min_presence")
            .map(given -> Settings.number(node, "min_presence", 0, 0, 1))
            .orElse(null),
        node.find("max_width").map(LedgerSettings::positive).orElse(null),
        node.find("min_size").map(size -> positive(size).doubleValue()).orElse(null),
        node.find("budget_per_day").map(LedgerSettings::positive).orElse(null));
  }

  private static ZoneId zone(YamlNode node) {
    try {
      return ZoneId.of(node.text());
    } catch (DateTimeException e) {
      throw node.mustBe("a time zone such as America/New_York");
    }
  }

  private static BigDecimal positive(YamlNode node) {
    if (node.number() <= 0) {
      throw node.mustBe("above 0");
    }
    return node.decimal();
  }
}
