package rebateadvisor.precompute.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.marketdata.rows.EventRow;
import rebateadvisor.precompute.modelfile.CalibratedOn;
import rebateadvisor.solver.market.Event;

/** The checks of whether a book's files fit each other. Rows come in time order. */
final class Disagreements {
  private final ClockCheck clock = new ClockCheck();
  private final SamplingCheck sampling = new SamplingCheck();
  private final TradeCoverage coverage = new TradeCoverage();
  private final OverlapCheck overlap = new OverlapCheck();

  /** One bad day hides among good ones, so each is checked by itself too. */
  private final TradingDays days = new TradingDays();

  private ClockCheck clockToday = new ClockCheck();
  private SamplingCheck samplingToday = new SamplingCheck();
  private Optional<ClockCheck.Mismatch> firstClock = Optional.empty();
  private Optional<String> firstSampled = Optional.empty();

  /**
   * @param uncovered the stretches that the trades do not cover
   */
  record Found(List<CalibratedOn.Span> uncovered, List<String> warnings) {}

  void add(EventRow row) {
    Event event = row.requireEvent();
    if (days.endsDay(event.tsNanos())) {
      endDay();
    }
    days.add(event.tsNanos());
    clock.add(event);
    clockToday.add(event);
    sampling.add(event);
    samplingToday.add(event);
    coverage.add(event);
    overlap.add(row);
  }

  private void endDay() {
    String day = " (on the day from " + Timestamps.format(days.today().fromNanos()) + ")";
    if (firstClock.isEmpty()) {
      firstClock =
          clockToday
              .finding()
              .map(found -> new ClockCheck.Mismatch(found.warning() + day, found.explained()));
    }
    firstSampled = firstSampled.or(() -> samplingToday.warning().map(warning -> warning + day));
    clockToday = new ClockCheck();
    samplingToday = new SamplingCheck();
  }

  /** {@code leftOut} says whether the read knew those stretches beforehand. */
  Found finish(boolean leftOut) {
    endDay();
    Optional<ClockCheck.Mismatch> ofAll = clock.finding();
    List<CalibratedOn.Span> uncovered = coverage.uncovered();
    List<String> warnings = new ArrayList<>();
    sampling.warning().or(() -> firstSampled).ifPresent(warnings::add);
    Optional<ClockCheck.Mismatch> explained = ofAll.filter(ClockCheck.Mismatch::explained);
    explained.or(() -> firstClock).or(() -> ofAll).ifPresent(best -> warnings.add(best.warning()));
    overlap.warning().ifPresent(warnings::add);
    if (!uncovered.isEmpty()) {
      long nanos = uncovered.stream().mapToLong(span -> span.toNanos() - span.fromNanos()).sum();
      warnings.add(
          "the data has quotes but no trades for %s s, first from %s to %s; is a file of trades missing or cut short? %s"
              .formatted(
                  TimeUnit.NANOSECONDS.toSeconds(nanos),
                  Timestamps.format(uncovered.get(0).fromNanos()),
                  Timestamps.format(uncovered.get(0).toNanos() - 1),
                  leftOut
                      ? "That time is left out"
                      : "A pipe cannot be read again without that time, so the fill rates are too"
                          + " low"));
    }
    return new Found(uncovered, List.copyOf(warnings));
  }
}
