package rebateadvisor.app.ledger.surveillance;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.AlertEvidence;
import rebateadvisor.app.state.Json;
import rebateadvisor.precompute.events.Timestamps;

/**
 * The case against one maker for one kind of alert. Each minute adds its weight, which is negative
 * if she behaved, and the case is dropped when the score is back at 0. This is Page's CUSUM. Stored
 * as JSON, field by field.
 */
@JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
final class Suspicion {
  double score;
  long fromNanos;
  String symbol = "";
  String counterparty = "";
  Map<String, Double> counts = new LinkedHashMap<>();
  List<String> events = new ArrayList<>();
  BigDecimal money = BigDecimal.ZERO;

  void count(String name, double amount) {
    counts.merge(name, amount, Double::sum);
  }

  /** Notes an option in which she misbehaved, with the money and events there. */
  void cite(String inSymbol, BigDecimal atStake, List<String> examples) {
    symbol = inSymbol;
    money = money.add(atStake);
    examples.stream()
        .filter(event -> !events.contains(event))
        .limit(2L * MinuteSigns.MAX_EXAMPLES - events.size())
        .toList()
        .forEach(events::add);
  }

  /** The count with this name, as a message gives it. */
  String shown(String name) {
    return rounded(counts.getOrDefault(name, 0.0)).toPlainString();
  }

  AlertEvidence evidence(long toNanos, @Nullable String falseAlarmRate) {
    Map<String, BigDecimal> shown = new LinkedHashMap<>();
    counts.forEach((name, amount) -> shown.put(name, rounded(amount)));
    return new AlertEvidence(
        Timestamps.format(fromNanos),
        Timestamps.format(toNanos),
        symbol,
        shown,
        events.stream().map(json -> Json.read(json.getBytes(UTF_8), JsonNode.class)).toList(),
        money.setScale(2, RoundingMode.HALF_EVEN),
        falseAlarmRate);
  }

  private static BigDecimal rounded(double amount) {
    return BigDecimal.valueOf(amount).setScale(2, RoundingMode.HALF_EVEN).stripTrailingZeros();
  }
}
