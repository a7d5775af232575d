package rebateadvisor.precompute.validation;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.IntStream;
import rebateadvisor.precompute.modelfile.CalibratedOn;

/**
 * A schedule's record over some days of data.
 *
 * @param all the days together
 * @param foreseenBySpread at 1..m ticks
 */
public record Validation(
    List<Day> days,
    Day all,
    Foreseen foreseen,
    List<Foreseen> foreseenBySpread,
    List<String> warnings) {
  /**
   * One trading day, or several.
   *
   * @param inSample whether the model was calibrated on any of its time
   * @param bySpread at 1..m ticks, leaving out her hedging and her positions' later moves
   */
  public record Day(
      CalibratedOn.Span span, boolean inSample, Earnings whole, List<Earnings> bySpread) {
    /** In UTC, of its first event. */
    public String date() {
      return dateOf(span);
    }

    Day plus(Day later) {
      return new Day(
          new CalibratedOn.Span(span.fromNanos(), later.span.toNanos()),
          inSample || later.inSample,
          whole.plus(later.whole),
          IntStream.range(0, bySpread.size())
              .mapToObj(level -> bySpread.get(level).plus(later.bySpread.get(level)))
              .toList());
    }
  }

  public long daysHeld() {
    return days.stream().filter(day -> day.whole.held()).count();
  }

  static String dateOf(CalibratedOn.Span span) {
    return LocalDate.ofInstant(Instant.EPOCH.plusNanos(span.fromNanos()), ZoneOffset.UTC)
        .toString();
  }
}
