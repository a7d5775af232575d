package rebateadvisor.app.advice.stream;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import rebateadvisor.app.advice.Advice;
import rebateadvisor.app.advice.AdviceJson;
import rebateadvisor.app.kafka.TopicSink;
import rebateadvisor.app.kafka.Topics;

/**
 * Writes one partition's advice. While it keeps up, each change is written at once. Under a backlog
 * only the newest advice for a maker and option is of use, so it holds the changes and writes the
 * newest now and then. What is held is lost in a crash, after which all advice is written afresh.
 */
final class AdviceWriter {
  /** A backlog is more events than this between two steps, and older than that. */
  private static final int BACKLOG_EVENTS = 100;

  private static final long BACKLOG_AGE_MILLIS = 250;

  private static final long HOLD_MILLIS = 250;

  private record Key(String maker, String symbol) {}

  private record Held(Advice advice, long tsNanos) {}

  private final ProcessorContext<String, ProducerRecord<String, byte[]>> context;
  private final AdviceMetrics metrics;
  private final AdviceJson json = new AdviceJson();
  private final Map<Key, Held> held = new LinkedHashMap<>();
  private int eventsInStep;
  private boolean holding;
  private long heldSinceMillis;
  private long oldestSentMillis;
  private long written;

  AdviceWriter(
      ProcessorContext<String, ProducerRecord<String, byte[]>> context, AdviceMetrics metrics) {
    this.context = context;
    this.metrics = metrics;
  }

  /** Runs the work on an event whose Kafka timestamp is {@code sentMillis}. */
  void answering(long sentMillis, Runnable work) {
    long nowMillis = context.currentSystemTimeMs();
    eventsInStep++;
    if (!holding && eventsInStep > BACKLOG_EVENTS && nowMillis - sentMillis > BACKLOG_AGE_MILLIS) {
      holding = true;
      heldSinceMillis = nowMillis;
      oldestSentMillis = sentMillis;
    }
    long writtenBefore = written;
    work.run();
    if (written > writtenBefore) {
      metrics.answeredAfter(System.currentTimeMillis() - sentMillis);
    }
  }

  void write(Advice advice, long tsNanos) {
    Key key = holding ? new Key(advice.maker(), advice.symbol()) : null;
    // A restart does not write again the end of what it no longer advises on.
    if (key != null && advice.status() == Advice.Status.OK) {
      held.put(key, new Held(advice, tsNanos));
      return;
    }
    held.remove(key);
    written++;
    metrics.advised(advice.status());
    TopicSink.send(
        context, new ProducerRecord<>(Topics.ADVICE, advice.key(), json.write(advice, tsNanos)));
  }

  /** Call it every few milliseconds. */
  void step() {
    eventsInStep = 0;
    if (holding && Math.abs(context.currentSystemTimeMs() - heldSinceMillis) >= HOLD_MILLIS) {
      flush();
    }
  }

  private void flush() {
    holding = false;
    if (!held.isEmpty()) {
      List<Held> newest = List.copyOf(held.values());
      held.clear();
      newest.forEach(each -> write(each.advice, each.tsNanos));
      metrics.answeredAfter(System.currentTimeMillis() - oldestSentMillis);
    }
  }
}
