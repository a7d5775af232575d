package rebateadvisor.app.input.ordering;

import org.jspecify.annotations.Nullable;
import rebateadvisor.app.state.StoredJson;

/**
 * How far all the input has been read. It reaches each book behind the events that it speaks of.
 *
 * @param sentMillis the wall clock when it was worked out
 * @param settledMillis it vouches only for events that a book had by the report sent at this time
 * @param nanos input is complete up to this event time; {@link Long#MAX_VALUE} if all is idle
 * @param heldBy the input partition that keeps it from going further, if any
 */
public record WatermarkReport(
    long sentMillis, long settledMillis, long nanos, @Nullable String heldBy) {
  public static final StoredJson<WatermarkReport> FORMAT =
      StoredJson.of("watermark", WatermarkReport.class);
}
