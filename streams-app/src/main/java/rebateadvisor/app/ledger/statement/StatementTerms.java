package rebateadvisor.app.ledger.statement;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.config.Obligation;
import rebateadvisor.app.config.PayRule;

/**
 * The settings that are applied when a statement is made.
 *
 * @param minPresence null if there is no such obligation
 * @param seriesShare the share of a firm's series that must each reach it; null if they are summed
 * @param pay null if the rebate is paid as it is
 */
public record StatementTerms(
    String zone,
    @Nullable BigDecimal minPresence,
    @JsonProperty("firms") Map<String, String> firmByMaker,
    @Nullable BigDecimal seriesShare,
    int dropWorstDays,
    @Nullable PayRule pay) {
  public static StatementTerms of(LedgerSettings settings, ZoneId zone) {
    Obligation obligation = settings.obligation();
    Map<String, String> firmByMaker = new TreeMap<>();
    settings.firmByMaker().forEach((maker, firm) -> firmByMaker.put(maker, firm.name()));
    return new StatementTerms(
        zone.getId(),
        settings.minPresence() == null ? null : BigDecimal.valueOf(settings.minPresence()),
        firmByMaker,
        obligation == null ? null : obligation.series(),
        obligation == null ? 0 : obligation.dropWorstDays(),
        settings.pay());
  }

  /** Whether a firm may be paid less than its rebate, which only the whole month tells. */
  boolean limitsPay() {
    return pay != null && (pay.onlyIfMet() || pay.capPerMonth() != null);
  }

  StatementTerms inZone(String other) {
    return new StatementTerms(other, minPresence, firmByMaker, seriesShare, dropWorstDays, pay);
  }

  public ZoneId zoneId() {
    return ZoneId.of(zone);
  }

  /** A maker who is in no firm is one herself, and never one whose name she happens to have. */
  public String firmOf(String maker) {
    String firm = firmByMaker.get(maker);
    return firm != null ? firm : firmByMaker.containsValue(maker) ? maker + " (maker)" : maker;
  }

  BigDecimal payable(BigDecimal rebate, boolean missed) {
    return pay == null ? rebate : pay.payable(rebate, missed);
  }
}
