package rebateadvisor.app.ledger.past;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.models.ModelPeriod;

/**
 * All that a run of one book's past depends on, but for the events.
 *
 * @param changes of settings, after the start and in order
 * @param untilNanos time is accrued up to here
 * @param admitted the makers who had a place, if the book was full
 */
public record RunTerms(
    @JsonProperty("start") LedgerStart start,
    @JsonProperty("changes") List<LedgerStart> changes,
    @JsonProperty("periods") List<ModelPeriod> periods,
    @JsonProperty("until_nanos") long untilNanos,
    @JsonProperty("admitted") @Nullable List<String> admitted) {
  /** The same run, cut short. */
  public RunTerms until(long tsNanos) {
    return new RunTerms(start, changes, periods, Math.min(untilNanos, tsNanos), admitted);
  }
}
