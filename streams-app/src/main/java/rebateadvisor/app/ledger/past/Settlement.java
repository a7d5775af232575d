package rebateadvisor.app.ledger.past;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.state.StoredJson;

/**
 * The record of one book's day having been settled. With its archived events and the schedules in
 * the log of terms, it is enough to run the day again.
 *
 * @param ts the wall clock when it was written
 * @param digest under which the archive has its events
 * @param archived the offsets of its events in the archive
 * @param end where the next day starts from
 * @param revision the highest of the live ledger's {@link DayInput} for its time; -1 if the ledger
 *     had not got through the day's events
 * @param inputEnds by input partition, the offset up to which it was read
 */
public record Settlement(
    String day,
    String ts,
    String digest,
    boolean fromFiles,
    RunTerms terms,
    List<Long> archived,
    LedgerStart end,
    long revision,
    Map<String, Long> inputEnds) {
  public static final StoredJson<Settlement> FORMAT =
      StoredJson.of("settlement", Settlement.class).then(Settlement::withSettingsByTime);

  /** The same settlement, on topics that its events have been copied to. */
  public Settlement movedTo(List<Long> otherArchived, Map<String, Long> otherEnds) {
    return new Settlement(
        day, ts, digest, fromFiles, terms, otherArchived, end, revision, otherEnds);
  }

  public LocalDate date() {
    return LocalDate.parse(day);
  }

  /** Version 1 had the settings in its start, and each change of them as another start. */
  private static JsonNode withSettingsByTime(JsonNode stored) {
    ObjectNode terms = (ObjectNode) stored.get("terms");
    ObjectNode settings =
        terms.putObject("settings").put("0", terms.at("/start/settings").asText());
    for (JsonNode change : terms.remove("changes")) {
      settings.put(
          Long.toString(change.get("from_nanos").asLong() - 1), change.get("settings").asText());
    }
    ((ObjectNode) stored).put("revision", 0).putObject("input_ends");
    return stored;
  }
}
