package rebateadvisor.app.input.ordering;

import org.jspecify.annotations.Nullable;
import rebateadvisor.app.state.StoredJson;

/**
 * How far one input partition has been read. It is committed with the events that it speaks of.
 *
 * @param partition such as {@code rebate.market-3}
 * @param partitions how many input partitions there are in all
 * @param newestNanos the event time reached since it was last idle; null if none yet
 * @param idle whether it is both caught up and quiet
 * @param wallMillis when that was so
 */
public record PartitionProgress(
    String partition, int partitions, @Nullable Long newestNanos, boolean idle, long wallMillis) {
  public static final StoredJson<PartitionProgress> FORMAT =
      StoredJson.of("progress", PartitionProgress.class);
}
