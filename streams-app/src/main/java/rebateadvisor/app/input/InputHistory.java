package rebateadvisor.app.input;

import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.catalog.Join;
import rebateadvisor.solver.market.Event;

/** Reads again the input that a book's {@link Join} missed. It never makes its caller wait. */
public interface InputHistory {
  /** Where an event is in its input topic. */
  record Origin(int partition, long offset) {
    /** Such as {@code rebate.market-3}. */
    public String partitionOf(Event event) {
      return Topics.of(event) + "-" + partition;
    }
  }

  /** An event as a router would have passed it on, with its Kafka timestamp. */
  record Reread(PackedEvent packed, boolean ofHedge, long sentMillis, Origin origin) {}

  /**
   * One part of the input.
   *
   * @param events in time order: those of the join's symbols, and every {@code cancel_all}
   * @param nextOffsets where the next part starts, by partition
   * @param atEnd whether it got to where the topics ended when it began
   */
  record Slice(List<Reread> events, Map<String, Long> nextOffsets, boolean atEnd) {}

  /** A partition with no offset given starts at the join's time. */
  Future<Slice> read(String book, Join join, Map<String, Long> nextOffsets);
}
