package rebateadvisor.app.drift;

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
    double usedSeconds,
    double fills,
    double expectedFills,
    double spreadJumps,
    double score,
    double falseAlarmsPerDay) {}
