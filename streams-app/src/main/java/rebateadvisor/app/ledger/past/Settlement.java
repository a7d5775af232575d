package rebateadvisor.app.ledger.past;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.state.StoredJson;

/**
 * The record of one book's day having been settled. With its archived events and the models that it
 * names, it is enough to run the day again.
 *
 * @param ts the wall clock when it was written
 * @param digest of its terms and events, by which a repeat is known
 * @param archived the offsets of its events in the archive
 * @param end where the next day starts from
 */
public record Settlement(
    @JsonProperty("day") String day,
    @JsonProperty("ts") String ts,
    @JsonProperty("digest") String digest,
    @JsonProperty("from_files") boolean fromFiles,
    @JsonProperty("terms") RunTerms terms,
    @JsonProperty("archived") List<Long> archived,
    @JsonProperty("end") LedgerStart end) {
  public static final StoredJson<Settlement> FORMAT = StoredJson.of("settlement", Settlement.class);
}
