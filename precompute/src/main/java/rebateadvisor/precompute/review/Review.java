package rebateadvisor.precompute.review;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Rules;

/**
 * A market before and after a start time. Strikes move together, so errors come from how whole days
 * or blocks of time differ, and never from how options do.
 */
public final class Review {
  private static final int LEAST_DAYS = 3;
  private static final int BLOCKS = 10;
  private static final int CHART_POINTS = 30;
  private static final long DAY_BREAK_NANOS = TimeUnit.HOURS.toNanos(4);

  /** Neighbouring blocks that are more alike than this do not count as separate evidence. */
  private static final double MOST_CORRELATION = 0.4;

  /** One stretch of a chart. The control's figure is NaN if there is none. */
  public record Reading(double hoursFromStart, double programme, double control) {}

  private final MarketTally tally;
  private final SortedMap<Long, MarketSums> before;
  private final SortedMap<Long, MarketSums> after;
  private final boolean byDays;
  private final List<String> unsteady;
  private @Nullable Review steady;

  /**
   * {@code without} tallies the same data again without some symbols, and is called only if that is
   * needed.
   */
  public static Review of(MarketTally tally, Function<Set<String>, MarketTally> without) {
    Review review = new Review(tally);
    Set<String> unsteady = Set.copyOf(review.unsteady);
    if (!unsteady.isEmpty() && review.canCompareWithout(unsteady)) {
      review.steady = new Review(without.apply(unsteady));
    }
    return review;
  }

  private boolean canCompareWithout(Set<String> symbols) {
    return tally.symbols().stream().anyMatch(symbol -> covers(symbol) && !symbols.contains(symbol))
        && (tally.control.isEmpty() || !symbols.containsAll(tally.control));
  }

  /**
   * The review of just the options that are there in both periods, if there are enough; else this.
   */
  public Review steady() {
    return Objects.requireNonNullElse(steady, this);
  }

  public List<String> unsteady() {
    return unsteady;
  }

  /** The share of the volume that traded outside the standing quote. */
  public double outsideShare() {
    return tally.contractsOutside / tally.contracts;
  }

  private Review(MarketTally tally) {
    this.tally = tally;
    Rules.require(
        !tally.symbols().isEmpty(), "the data", "have quotes or trades", "without either");
    for (String symbol : tally.control) {
      if (!tally.symbols().contains(symbol)) {
        throw new InvalidInputException(
            "--control must name options of the data, such as %s, but %s is not in it"
                .formatted(Collections.min(tally.symbols()), symbol));
      }
    }
    Rules.require(options() > 0, "--control", "leave some option to review", "all of them");
    unsteady = tally.unsteady();
    before = tally.spans.headMap(0L);
    after = tally.spans.tailMap(0L);
    if (Double.isNaN(
        mean(false, MarketMeasure.QUOTED_SPREAD) + mean(true, MarketMeasure.QUOTED_SPREAD))) {
      throw new InvalidInputException(
          "--from must have quotes both before and after it, but is %s, and the data runs from %s to %s"
              .formatted(
                  Timestamps.format(tally.startNanos),
                  Timestamps.format(tally.firstNanos),
                  Timestamps.format(tally.lastNanos)));
    }
    byDays = days(before).size() >= LEAST_DAYS && days(after).size() >= LEAST_DAYS;
  }

  public long startNanos() {
    return tally.startNanos;
  }

  public long endNanos() {
    return tally.lastNanos;
  }

  public int options() {
    return tally.symbols().size() - controls();
  }

  public int controls() {
    return tally.control.size();
  }

  /** Whether the option is one of the programme's. The symbol is canonical. */
  public boolean covers(String symbol) {
    return tally.symbols().contains(symbol) && !tally.control.contains(symbol);
  }

  /** The largest step, in price points, of which every quoted price is a multiple. */
  public double tick() {
    return (double) tally.tickNanos / 1e9;
  }

  public boolean byDays() {
    return byDays;
  }

  public double hours(boolean afterStart) {
    return whole(afterStart).hours();
  }

  /**
   * Over the programme's options. NaN if it has nothing to go by, as an effective spread with no
   * trades.
   */
  public double mean(boolean afterStart, MarketMeasure measure) {
    return whole(afterStart).mean(MarketSums.PROGRAMME, measure);
  }

  /** The control's volume is scaled to as many options as the programme has. */
  public double controlMean(boolean afterStart, MarketMeasure measure) {
    return scale(measure) * whole(afterStart).mean(MarketSums.CONTROL, measure);
  }

  /** Not a number if no option, or none of the control, is there in both periods. */
  public MeasuredEffect effect(MarketMeasure measure) {
    return steady == null && !unsteady().isEmpty()
        ? new MeasuredEffect(Double.NaN, Double.NaN, Double.NaN, Double.NaN)
        : steady().change(measure);
  }

  private MeasuredEffect change(MarketMeasure measure) {
    double change =
        mean(true, measure)
            - mean(false, measure)
            - (controls() == 0 ? 0 : controlMean(true, measure) - controlMean(false, measure));
    int count = byDays || !wanders(measure) ? BLOCKS : BLOCKS / 3;
    // Sums of decimals leave a trace where nothing changed.
    return MeasuredEffect.of(
        Math.abs(change) < 1e-9 ? 0 : change,
        pulls(false, measure, count),
        pulls(true, measure, count));
  }

  /** Whether the measure moves so slowly that the blocks are too short to show its noise. */
  public boolean wanders(MarketMeasure measure) {
    if (steady != null) {
      return steady.wanders(measure);
    }
    double products = 0;
    double squares = 0;
    for (boolean afterStart : new boolean[] {false, true}) {
      double[] pulls = pulls(afterStart, measure, BLOCKS);
      squares += StatUtils.sumSq(pulls);
      for (int block = 1; block < pulls.length; block++) {
        products += pulls[block - 1] * pulls[block];
      }
    }
    return !byDays && products > MOST_CORRELATION * squares;
  }

  /** Over trading time, so with no room for nights. */
  public List<Reading> course(MarketMeasure measure) {
    List<Reading> course = new ArrayList<>();
    double hours = -hours(false);
    for (SortedMap<Long, MarketSums> period : List.of(before, after)) {
      for (MarketSums block : blocks(period, CHART_POINTS)) {
        course.add(
            new Reading(
                hours + block.hours() / 2,
                block.mean(MarketSums.PROGRAMME, measure),
                controls() == 0
                    ? Double.NaN
                    : scale(measure) * block.mean(MarketSums.CONTROL, measure)));
        hours += block.hours();
      }
    }
    return course;
  }

  private MarketSums whole(boolean afterStart) {
    return MarketSums.of((afterStart ? after : before).values());
  }

  private double scale(MarketMeasure measure) {
    return measure == MarketMeasure.VOLUME_PER_HOUR ? (double) options() / controls() : 1;
  }

  private double[] pulls(boolean afterStart, MarketMeasure measure, int count) {
    SortedMap<Long, MarketSums> period = afterStart ? after : before;
    MarketSums whole = whole(afterStart);
    return (byDays ? days(period) : blocks(period, count))
        .stream()
            .mapToDouble(
                block ->
                    block.pull(MarketSums.PROGRAMME, measure, whole)
                        - (controls() == 0
                            ? 0
                            : scale(measure) * block.pull(MarketSums.CONTROL, measure, whole)))
            .toArray();
  }

  /** Of about equal trading time. */
  private static List<MarketSums> blocks(SortedMap<Long, MarketSums> period, int count) {
    double all = MarketSums.of(period.values()).hours();
    double passed = 0;
    Map<Integer, MarketSums> blocks = new TreeMap<>();
    for (MarketSums span : period.values()) {
      blocks
          .computeIfAbsent(
              Math.min(count - 1, (int) (count * (passed + span.hours() / 2) / all)),
              unused -> new MarketSums())
          .add(span);
      passed += span.hours();
    }
    return List.copyOf(blocks.values());
  }

  /** A day ends at a long silence, or 24 hours after it began. */
  private List<MarketSums> days(SortedMap<Long, MarketSums> period) {
    List<MarketSums> days = new ArrayList<>();
    long first = 0;
    long last = 0;
    for (Map.Entry<Long, MarketSums> span : period.entrySet()) {
      long nanos = span.getKey() * tally.spanNanos;
      if (days.isEmpty()
          || nanos - last >= DAY_BREAK_NANOS
          || nanos - first >= TimeUnit.DAYS.toNanos(1)) {
        days.add(new MarketSums());
        first = nanos;
      }
      days.get(days.size() - 1).add(span.getValue());
      last = nanos;
    }
    return days;
  }
}
