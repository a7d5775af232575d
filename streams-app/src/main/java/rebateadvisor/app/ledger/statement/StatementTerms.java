package rebateadvisor.app.ledger.statement;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.LedgerSettings;

/**
 * The settings that are applied when a statement is made.
 *
 * @param minPresence null if there is no such obligation
 */
public record StatementTerms(
    @JsonProperty("zone") String zone,
    @JsonProperty("min_presence") @Nullable BigDecimal minPresence,
    @JsonProperty("firms") Map<String, String> firmByMaker) {
  public static StatementTerms of(LedgerSettings settings, ZoneId zone) {
    return new StatementTerms(
        zone.getId(),
        settings.minPresence() == null ? null : BigDecimal.valueOf(settings.minPresence()),
        settings.firmByMaker());
  }

  public ZoneId zoneId() {
    return ZoneId.of(zone);
  }

  /** A maker who is in no firm is one herself. */
  public String firmOf(String maker) {
    return firmByMaker.getOrDefault(maker, maker);
  }
}
