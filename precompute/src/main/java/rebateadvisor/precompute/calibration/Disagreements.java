package rebateadvisor.precompute.calibration;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.modelfile.CalibratedOn;
import rebateadvisor.solver.market.Event;

/** The checks of whether a book's files fit each other. Events come in time order. */
final class Disagreements {
  private final ClockCheck clock = new ClockCheck();
  private final SamplingCheck sampling = new SamplingCheck();
  private final TradeCoverage coverage = new TradeCoverage();

  /**
   * @param uncovered the stretches that the trades do not cover
   */
  record Found(List<CalibratedOn.Span> uncovered, List<String> warnings) {}

  void add(Event event) {
    clock.add(event);
    sampling.add(event);
    coverage.add(event);
  }

  /** {@code leftOut} says whether the read knew those stretches beforehand. */
  Found finish(boolean leftOut) {
    List<CalibratedOn.Span> uncovered = coverage.uncovered();
    Optional<String> lack =
        uncovered.stream()
            .findFirst()
            .map(
                first ->
                    "the data has quotes but no trades for %s s, first from %s to %s; is a file of trades missing or cut short? %s"
                        .formatted(
                            TimeUnit.NANOSECONDS.toSeconds(
                                uncovered.stream()
                                    .mapToLong(span -> span.toNanos() - span.fromNanos())
                                    .sum()),
                            Timestamps.format(first.fromNanos()),
                            Timestamps.format(first.toNanos() - 1),
                            leftOut
                                ? "That time is left out"
                                : "A pipe cannot be read again without that time, so the fill rates"
                                    + " are too low"));
    return new Found(
        uncovered,
        Stream.of(clock.warning(), sampling.warning(), lack).flatMap(Optional::stream).toList());
  }
}
