package rebateadvisor.app.ledger.statement;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.YearMonth;
import java.util.Map;
import rebateadvisor.app.state.StoredJson;

/**
 * The freezing of a month: its statement is of the records that {@code rebate.accruals} had then,
 * under the terms of then. It is kept on {@code rebate.status}.
 *
 * @param ts the wall clock when it was closed
 * @param endOffsets by partition, that of the first record which came too late
 * @param reached by book, the event time that its ledger had reached
 */
public record MonthClosing(
    @JsonProperty("month") String month,
    @JsonProperty("ts") String ts,
    @JsonProperty("topic_id") String topicId,
    @JsonProperty("end_offsets") Map<Integer, Long> endOffsets,
    @JsonProperty("terms") StatementTerms terms,
    @JsonProperty("reached") Map<String, String> reached) {
  public static final StoredJson<MonthClosing> FORMAT =
      StoredJson.of("month closing", MonthClosing.class);
  static final String KEY_PREFIX = "closed|";

  StatementPeriod period() {
    return StatementPeriod.of(YearMonth.parse(month), terms.zoneId());
  }

  long endOffset(int partition) {
    return endOffsets.getOrDefault(partition, 0L);
  }
}
