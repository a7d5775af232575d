package rebateadvisor.app.input.topic;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.errors.AuthorizationException;
import rebateadvisor.app.kafka.OffsetRange;
import rebateadvisor.app.kafka.Topic;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * A record of {@code rebate-advisor-input-index}. It says that from this offset of an input
 * partition until the next mark, every event is stamped from one time up to but not including
 * another.
 */
public record InputMark(String partition, long offset, long fromNanos, long toNanos) {
  public static final StoredJson<InputMark> FORMAT = StoredJson.of("input mark", InputMark.class);
  public static final Topic<InputMark> TOPIC =
      Topic.json(Topics.INPUT_INDEX, InputMark::partition, FORMAT);

  /**
   * The marks written from this time of the wall clock on, by partition. None if this user may not
   * read them.
   */
  public static Map<String, List<InputMark>> read(TopicStore topics, Instant writtenFrom) {
    Map<String, List<InputMark>> byPartition = new HashMap<>();
    try {
      for (TopicStore.Span span :
          topics.exists(Topics.INPUT_INDEX)
              ? topics.spans(Topics.INPUT_INDEX)
              : List.<TopicStore.Span>of()) {
        topics.read(
            span.between(topics.offsetAt(span, writtenFrom), span.to()),
            record -> {
              InputMark mark = TOPIC.read(record.value());
              List<InputMark> marks =
                  byPartition.computeIfAbsent(mark.partition, unused -> new ArrayList<>());
              // The input topic has been made again.
              if (!marks.isEmpty() && marks.get(marks.size() - 1).offset > mark.offset) {
                marks.clear();
              }
              marks.add(mark);
            });
      }
      return byPartition;
    } catch (AuthorizationException | InvalidInputException readAllInputInstead) {
      return Map.of();
    }
  }

  /**
   * Where one partition may have events of this time. Nothing is known before its first mark, or
   * after its last.
   */
  public static List<OffsetRange> ranges(List<InputMark> marks, long fromNanos, long toNanos) {
    List<OffsetRange> ranges = new ArrayList<>();
    InputMark last = new InputMark("", 0, Long.MIN_VALUE, Long.MAX_VALUE);
    for (InputMark next : marks) {
      if (last.fromNanos < toNanos && last.toNanos > fromNanos) {
        // A bundle may have events on both sides of a mark.
        ranges.add(new OffsetRange(last.offset, next.offset + 1));
      }
      last = next;
    }
    ranges.add(new OffsetRange(last.offset, Long.MAX_VALUE));
    return ranges;
  }
}
