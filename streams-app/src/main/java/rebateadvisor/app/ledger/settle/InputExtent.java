package rebateadvisor.app.ledger.settle;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.input.InputLines;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.past.Settlement;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.events.Timestamps;

/** What the input topics hold at one moment, and whether they have lost events that a day needs. */
final class InputExtent {
  /** Enough to pass transactions' markers and bad records. */
  private static final int FIRST_RECORDS = 10;

  private final ClusterPast past;
  private final List<TopicStore.Span> spans = new ArrayList<>();
  private @Nullable String unsafe;

  InputExtent(ClusterPast past) {
    this.past = past;
    for (String topic : Topics.INPUTS) {
      if (!past.topics.exists(topic)) {
        unsafe = "there is no topic " + topic + ", or it is hidden from this user";
        continue;
      }
      spans.addAll(past.topics.spans(topic));
      if (past.topics.isCompacted(topic)) {
        unsafe = topic + " is compacted, so it keeps only the newest event of each key";
      }
    }
  }

  List<TopicStore.Span> spans() {
    return spans;
  }

  /** By partition, the offset up to which it is read. */
  Map<String, Long> ends() {
    Map<String, Long> ends = new TreeMap<>();
    spans.forEach(span -> ends.put(span.partition().toString(), span.to()));
    return ends;
  }

  /**
   * Why events from this time on may be gone, which would look like time not quoted. Empty if none
   * can be.
   */
  Optional<String> lossSince(long fromNanos) {
    return loss(span -> span.from() > 0 && firstNanos(span) >= fromNanos)
        .or(
            () ->
                fromNanos < restoredFromNanos()
                    ? Optional.of(
                        "the restored topics have the events only from "
                            + Timestamps.format(restoredFromNanos()))
                    : Optional.empty());
  }

  long wholeFromNanos() {
    return unsafe != null
        ? Long.MAX_VALUE
        : spans.stream()
            .filter(span -> span.from() > 0)
            .mapToLong(span -> Math.min(firstNanos(span), past.reachedNanos()) + 1)
            .reduce(restoredFromNanos(), Math::max);
  }

  private long restoredFromNanos() {
    TermsEntry.Restoration restore = past.terms().log().restoration();
    return restore == null ? 0 : restore.inputFromNanos();
  }

  /** Why records that came after a settlement had read the topics may be gone. */
  Optional<String> lossAfter(Settlement settled) {
    Map<String, Long> read = settled.inputEnds();
    return loss(
        span -> span.from() > read.getOrDefault(span.partition().toString(), Long.MAX_VALUE));
  }

  private Optional<String> loss(Predicate<TopicStore.Span> trimmed) {
    return Optional.ofNullable(unsafe)
        .or(() -> spans.stream().filter(trimmed).findFirst().map(InputExtent::lost));
  }

  static boolean cameAfter(Settlement settled, ConsumerRecord<String, byte[]> record) {
    return record.offset()
        >= settled
            .inputEnds()
            .getOrDefault(record.topic() + "-" + record.partition(), Long.MAX_VALUE);
  }

  private static String lost(TopicStore.Span span) {
    return "partition %s of %s has lost its records before offset %s"
        .formatted(span.partition().partition(), span.partition().topic(), span.from());
  }

  private long firstNanos(TopicStore.Span span) {
    List<Long> stamps = new ArrayList<>();
    past.topics.read(
        span.between(span.from(), Math.min(span.to(), span.from() + FIRST_RECORDS)),
        record -> {
          try {
            stamps.add(EventJson.parse(InputLines.of(record.value()).get(0)).tsNanos());
          } catch (BadEventException passedOver) {
            /* It says nothing of the time. */
          }
        });
    return stamps.isEmpty() ? Long.MAX_VALUE : stamps.get(0);
  }
}
