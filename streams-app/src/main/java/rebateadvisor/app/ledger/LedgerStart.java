package rebateadvisor.app.ledger;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.state.StoredJson;

/**
 * A point from which a book's ledger can be run again, or a change of its settings. The live ledger
 * records one as each of the exchange's days begins, and one whenever it starts with other
 * settings.
 *
 * @param fromNanos it has taken every event before this time, and none after
 * @param settings the config's keys that decide money, as JSON
 * @param state the ledger as stored; null for a change of settings
 * @param busts as JSON, those still to come whose fills a settlement has already undone in this
 *     state
 */
@SuppressWarnings("ArrayRecordComponent") // Passed along, never compared.
public record LedgerStart(
    @JsonProperty("book") String book,
    @JsonProperty("from_nanos") long fromNanos,
    @JsonProperty("written_millis") long writtenMillis,
    @JsonProperty("settings") String settings,
    @JsonProperty("state") byte @Nullable [] state,
    @JsonProperty("busts") @Nullable List<String> busts) {
  public static final StoredJson<LedgerStart> FORMAT =
      StoredJson.of("ledger start", LedgerStart.class);

  public LedgerStart(
      String book, long fromNanos, long writtenMillis, String settings, byte @Nullable [] state) {
    this(book, fromNanos, writtenMillis, settings, state, null);
  }

  public ServiceConfig config() {
    return ServiceConfig.parse(settings);
  }
}
