package rebateadvisor.benchmarks.streaming;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.kafka.TopicCursor;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;

/** A process of {@code serve}, with the ways to feed it and to wait for it. */
final class Serving implements AutoCloseable {
  final KafkaTopicStore topics;
  final Process process;

  private final Rig rig;
  private final Path log;
  private final TopicCursor statuses;
  private final KafkaProducer<String, byte[]> producer;
  private final Map<String, LedgerStatus> statusByBook = new HashMap<>();

  Serving(Rig rig, Process process, Path log, int books) throws IOException {
    this.rig = rig;
    this.process = process;
    this.log = log;
    topics = new KafkaTopicStore(rig.cluster());
    statuses = new TopicCursor(rig.cluster(), Topics.STATUS);
    producer =
        rig.cluster()
            .with("producer.transactional.id", "benchmark")
            .with("producer.acks", "all")
            .with("producer.batch.size", "262144")
            .producer();
    producer.initTransactions();
    await("the models to go live", () -> topics.newest(Topics.MODELS).size() >= books);
  }

  /** In one transaction, so that the service sees all of it at once. Gives that time. */
  @SuppressWarnings("FutureReturnValueIgnored") // A failed send fails the commit.
  long send(List<Event> events, int bundleEvents) {
    producer.beginTransaction();
    int partitions = rig.config().partitions();
    int step = bundleEvents == 1 ? 1 : bundleEvents * partitions;
    for (int from = 0; from < events.size(); from += step) {
      events.subList(from, Math.min(events.size(), from + step)).stream()
          .collect(
              Collectors.groupingBy(
                  event ->
                      new TopicPartition(
                          Topics.of(event),
                          Topics.partitionOf(((Event.OfOption) event).symbol(), partitions)),
                  Collectors.mapping(EventJson::text, Collectors.joining("\n"))))
          .forEach(
              (to, lines) ->
                  producer.send(
                      new ProducerRecord<>(
                          to.topic(), to.partition(), null, lines.getBytes(UTF_8))));
    }
    producer.flush();
    producer.commitTransaction();
    return System.currentTimeMillis();
  }

  /** The event time up to which every book's ledger has committed its accruals. */
  private long accruedNanos() {
    return least(status -> Objects.requireNonNullElse(status.accruedToNanos(), 0L));
  }

  /** Likewise, up to which each has taken the events. */
  long frontierNanos() {
    return least(LedgerStatus::eventNanos);
  }

  private long least(ToLongFunction<LedgerStatus> nanos) {
    statuses.drain(
        record -> {
          if (record.key().startsWith(LedgerStatus.key(""))) {
            statusByBook.put(record.key(), LedgerTopics.STATUS.read(record.value()));
          }
        });
    return statusByBook.values().stream().mapToLong(nanos).min().orElse(0);
  }

  void awaitFrontier(long tsNanos) throws IOException {
    await("the ledger to catch up", () -> frontierNanos() >= tsNanos);
  }

  void awaitLedger(long tsNanos) throws IOException {
    await("the ledger to catch up", () -> accruedNanos() >= tsNanos);
  }

  /** The text of its {@code /metrics}. */
  String metrics() throws IOException {
    String address =
        Pattern.compile("http://127[.0-9]+:\\d+")
            .matcher(Files.readString(log))
            .results()
            .findFirst()
            .orElseThrow()
            .group();
    try (InputStream text = URI.create(address + "/metrics").toURL().openStream()) {
      return new String(text.readAllBytes(), UTF_8);
    }
  }

  long written(String topic) {
    return topics.spans(topic).stream().mapToLong(TopicStore.Span::to).sum();
  }

  /** Gives the number of advice records, once there are some and no more come. */
  long awaitQuiet() throws IOException, InterruptedException {
    await("the first advice", () -> written(Topics.ADVICE) > 0);
    long records = 0;
    while (written(Topics.ADVICE) > records) {
      records = written(Topics.ADVICE);
      Thread.sleep(2_000);
    }
    return records;
  }

  private void await(String what, BooleanSupplier done) throws IOException {
    try {
      Rig.await(what, () -> !process.isAlive() || done.getAsBoolean());
      if (!process.isAlive()) {
        throw new IllegalStateException("serve has stopped");
      }
    } catch (IllegalStateException stuck) {
      process.destroy();
      throw new IllegalStateException(Files.readString(log), stuck);
    }
  }

  @Override
  public void close() throws InterruptedException {
    process.destroy();
    process.waitFor();
    producer.close();
    statuses.close();
    topics.close();
  }
}
