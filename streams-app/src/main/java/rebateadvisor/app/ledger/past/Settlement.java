package rebateadvisor.app.ledger.past;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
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
 * @param sections the parts of the day that can be run alone, in order; null if there is only one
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
    Map<String, Long> inputEnds,
    @Nullable List<Section> sections) {
  /**
   * The time from a checkpoint until the next. No bust or copy ties it to other time.
   *
   * @param state the offsets in the archive of its gzipped start; none for the day's own
   * @param chunks which of the day's archived records it needs, counted from 0
   */
  public record Section(long fromNanos, List<Long> state, List<Integer> chunks) {}

  public static final StoredJson<Settlement> FORMAT =
      StoredJson.of("settlement", Settlement.class).then(Settlement::withSettingsByTime);

  /** The same settlement, on topics that its events have been copied to. */
  public Settlement movedTo(UnaryOperator<List<Long>> moved, Map<String, Long> otherEnds) {
    List<Section> others =
        sections == null
            ? null
            : sections.stream()
                .map(each -> new Section(each.fromNanos, moved.apply(each.state), each.chunks))
                .toList();
    return new Settlement(
        day, ts, digest, fromFiles, terms, moved.apply(archived), end, revision, otherEnds, others);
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
