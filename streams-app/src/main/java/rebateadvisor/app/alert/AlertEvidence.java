package rebateadvisor.app.alert;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a surveillance alert rests on.
 *
 * @param from the event time at which the conduct began, to the minute
 * @param symbol the option in which it was last seen
 * @param events a few of the input events, as on their topics
 * @param moneyAtStake what she was paid, was refused or did not pay for it
 * @param falseAlarmRate of a statistical alert, in words
 */
public record AlertEvidence(
    String from,
    String to,
    String symbol,
    Map<String, BigDecimal> counts,
    List<JsonNode> events,
    BigDecimal moneyAtStake,
    @Nullable String falseAlarmRate) {}
