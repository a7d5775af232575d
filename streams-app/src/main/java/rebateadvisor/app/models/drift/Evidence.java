package rebateadvisor.app.models.drift;

import com.fasterxml.jackson.annotation.JsonProperty;

/**
 * What a candidate's rates would rest on. Times and counts are weights after forgetting.
 *
 * @param usedSeconds usable time, as a mean over the book's options
 * @param fills of a quote that improves
 * @param expectedFills what the served model expects in the same time
 * @param score the strongest statistic over its threshold
 * @param falseAlarmsPerDay the rate that the threshold was set for
 */
public record Evidence(
    @JsonProperty("used_seconds") double usedSeconds,
    @JsonProperty("fills") double fills,
    @JsonProperty("expected_fills") double expectedFills,
    @JsonProperty("spread_jumps") double spreadJumps,
    @JsonProperty("score") double score,
    @JsonProperty("false_alarms_per_day") double falseAlarmsPerDay) {}
