package rebateadvisor.app.ledger.past;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.models.ModelPeriod;

/**
 * All that a run of one book's past depends on, but for the events and the stored schedules.
 *
 * @param settings by the time from which they hold; the first also holds before its time
 * @param untilNanos time is accrued up to here
 * @param admitted the makers who had a place, if the book was full
 */
public record RunTerms(
    LedgerStart start,
    NavigableMap<Long, String> settings,
    List<ModelPeriod> periods,
    long untilNanos,
    @Nullable List<String> admitted) {
  /** A run from nothing, under one set of settings. */
  public static RunTerms of(
      String book, ServiceConfig config, List<ModelPeriod> periods, long untilNanos) {
    String pay = config.paySettings();
    LedgerStart start = new LedgerStart(book, 0, 0, pay, null);
    return new RunTerms(start, new TreeMap<>(Map.of(0L, pay)), periods, untilNanos, null);
  }

  /** The same run, cut short. */
  public RunTerms until(long tsNanos) {
    return new RunTerms(start, settings, periods, Math.min(untilNanos, tsNanos), admitted);
  }

  /** The same run, from a checkpoint; with null, from its own start. */
  public RunTerms from(@Nullable LedgerStart later) {
    return later == null ? this : new RunTerms(later, settings, periods, untilNanos, admitted);
  }

  public String settingsAt(long tsNanos) {
    return Objects.requireNonNullElse(settings.floorEntry(tsNanos), settings.firstEntry())
        .getValue();
  }

  /** Whether the other has the same settings and models at every time that both cover. */
  public boolean paysAs(RunTerms other) {
    long fromNanos = Math.max(start.fromNanos(), other.start.fromNanos());
    return Stream.of(this, other)
        .flatMap(
            run ->
                Stream.concat(
                    run.settings.keySet().stream(),
                    run.periods.stream().map(ModelPeriod::fromNanos)))
        .map(tsNanos -> Math.max(tsNanos, fromNanos))
        .filter(tsNanos -> tsNanos < Math.min(untilNanos, other.untilNanos))
        .allMatch(
            tsNanos ->
                settingsAt(tsNanos).equals(other.settingsAt(tsNanos))
                    && Objects.equals(versionAt(tsNanos), other.versionAt(tsNanos)));
  }

  /** Null while the book is not in service. */
  public @Nullable String versionAt(long tsNanos) {
    return periods.stream()
        .filter(period -> period.fromNanos() <= tsNanos)
        .reduce((first, second) -> second)
        .map(ModelPeriod::version)
        .orElse(null);
  }
}
