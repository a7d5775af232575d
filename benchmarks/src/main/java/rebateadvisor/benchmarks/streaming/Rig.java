package rebateadvisor.benchmarks.streaming;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.HdrHistogram.Histogram;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.file.PathUtils;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.broker.EmbeddedKafka;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.precompute.events.Timestamps;

/** A fresh broker in this process, and the ways of timing a contender on it. */
final class Rig implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(20);
  private static final Duration QUIET = Duration.ofSeconds(1);
  private static final String TS_KEY = "\"ts\":\"";

  /** The feed is not drawn from the model, so drift is watched and found, but nothing re-solved. */
  private final ServiceConfig config =
      ServiceConfig.parse("{stale_after_seconds: 3600, models: {mode: pinned}}");

  private final Path directory = Files.createTempDirectory("rebate-benchmark-");
  private final EmbeddedKafka kafka;
  private final Cluster cluster;
  private boolean stopped;

  Rig() throws IOException {
    this(null);
  }

  /** With the topics as that rig has them, which is stopped for it. */
  Rig(@Nullable Rig original) throws IOException {
    if (original != null) {
      original.stop();
      FileUtils.copyDirectory(
          original.directory.resolve("kafka").toFile(), directory.resolve("kafka").toFile());
    }
    kafka = EmbeddedKafka.start(0, directory.resolve("kafka"));
    cluster = new Cluster(kafka.bootstrap(), Map.of());
    Topics.ensure(cluster, Topics.ALL, config.partitions());
    Topics.ensure(cluster, List.of(PassThrough.INPUT, PassThrough.OUTPUT), config.partitions());
  }

  /**
   * When a backlog was worked off, by {@link System#nanoTime}.
   *
   * @param startNanos when the contender was let loose on it
   */
  record Drain(long startNanos, long endNanos) {
    double seconds() {
      return (endNanos - startNanos) / 1e9;
    }
  }

  /** Sends the makers' events, which only the product reads, and waits for their advice. */
  void introduce(Feed.Batch makers) {
    try (KafkaConsumer<String, byte[]> output = consumerAtEnd(Topics.ADVICE)) {
      load(Feed.Input::topic, makers);
      read(output, makers, true, record -> {});
    }
  }

  /** Times a backlog until its last advice is written, then reads and checks that advice. */
  Drain drain(Contender contender, Feed.Batch batch, Runnable beforeChecking) {
    contender.expect(batch);
    try (KafkaConsumer<String, byte[]> output = consumerAtEnd(contender.outputTopic())) {
      long before = written(output);
      contender.pausedDuring(() -> load(contender::topicFor, batch));
      long startNanos = System.nanoTime();
      long startMillis = System.currentTimeMillis();
      if (!contender.advises()) {
        await("all records", () -> written(output) - before >= batch.advice().records);
        Drain drain = new Drain(startNanos, System.nanoTime());
        read(output, batch, false, record -> {});
        return drain;
      }
      beforeChecking.run();
      // Reading it any sooner would take time from the contender.
      for (long sofar = before; sofar == before || written(output) > sofar; ) {
        sofar = written(output);
        LockSupport.parkNanos(QUIET.toNanos());
      }
      AtomicLong lastMillis = new AtomicLong();
      read(
          output,
          batch,
          true,
          record -> lastMillis.accumulateAndGet(record.timestamp(), Math::max));
      return new Drain(
          startNanos, startNanos + TimeUnit.MILLISECONDS.toNanos(lastMillis.get() - startMillis));
    }
  }

  /**
   * Sends the batch at its own pace, and records for each advice the nanoseconds from when its
   * quote was due to be sent until it was consumed. A late send so counts against the contender.
   */
  void pace(Contender contender, Feed.Batch batch, Histogram latencies) {
    contender.expect(batch);
    try (KafkaConsumer<String, byte[]> output = consumerAtEnd(contender.outputTopic());
        EventSender sender = sender("0", "16384")) {
      // The batch was just made; collecting it is the benchmark's cost, not the contender's.
      System.gc();
      long startNanos = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(50);
      CompletableFuture<Void> sending =
          CompletableFuture.runAsync(
              () -> {
                long dueNanos = startNanos;
                for (Feed.Input input : batch.inputs()) {
                  while (System.nanoTime() < dueNanos) {
                    LockSupport.parkNanos(dueNanos - System.nanoTime());
                  }
                  sender.send(contender.topicFor(input), input.book(), input.json());
                  dueNanos += Feed.STEP_NANOS;
                }
                sender.flush();
              });
      read(
          output,
          batch,
          contender.advises(),
          record ->
              latencies.recordValue(
                  System.nanoTime() - (startNanos + tsNanos(record.value()) - batch.firstNanos())));
      sending.join();
    }
  }

  private static long tsNanos(byte[] json) {
    String head = new String(json, 0, 64, UTF_8);
    int from = head.indexOf(TS_KEY) + TS_KEY.length();
    return Timestamps.parse(head.substring(from, head.indexOf('"', from)));
  }

  private void load(Function<Feed.Input, String> topics, Feed.Batch batch) {
    try (EventSender sender = sender("20", "262144")) {
      batch.inputs().forEach(input -> sender.send(topics.apply(input), input.book(), input.json()));
      sender.flush();
    }
  }

  private EventSender sender(String lingerMillis, String batchBytes) {
    return new EventSender(
        cluster
            .with("compression.type", "none")
            .with("linger.ms", lingerMillis)
            .with("batch.size", batchBytes));
  }

  private KafkaConsumer<String, byte[]> consumerAtEnd(String topic) {
    KafkaConsumer<String, byte[]> consumer = cluster.consumerOf(topic);
    consumer.endOffsets(consumer.assignment()).forEach(consumer::seek);
    return consumer;
  }

  private static long written(KafkaConsumer<String, byte[]> output) {
    return output.endOffsets(output.assignment()).values().stream()
        .mapToLong(Long::longValue)
        .sum();
  }

  /** Until each key's last advice has come, or with no advice in them, all the records' bytes. */
  private static void read(
      KafkaConsumer<String, byte[]> output,
      Feed.Batch batch,
      boolean advises,
      Consumer<ConsumerRecord<String, byte[]>> each) {
    Feed.Digest due = batch.advice();
    Feed.Digest seen = new Feed.Digest();
    Set<String> awaited = new HashSet<>(due.lastChecksumByKey.keySet());
    while (advises ? !awaited.isEmpty() : seen.records != due.records || seen.bytes != due.bytes) {
      long before = seen.records;
      for (ConsumerRecord<String, byte[]> record : output.poll(PATIENCE)) {
        each.accept(record);
        seen.add(record.key(), record.value());
        if (Objects.equals(
            seen.lastChecksumByKey.get(record.key()), due.lastChecksumByKey.get(record.key()))) {
          awaited.remove(record.key());
        } else {
          awaited.add(record.key());
        }
      }
      if (seen.records == before) {
        throw new IllegalStateException(
            "read %d of %d records, and %d keys lack their last advice"
                .formatted(seen.records, due.records, awaited.size()));
      }
    }
  }

  static void await(String what, BooleanSupplier done) {
    long deadlineNanos = System.nanoTime() + PATIENCE.toNanos();
    while (!done.getAsBoolean()) {
      if (System.nanoTime() > deadlineNanos) {
        throw new IllegalStateException("gave up waiting for " + what);
      }
      LockSupport.parkNanos(POLL_NANOS);
    }
  }

  ServiceConfig config() {
    return config;
  }

  Path directory() {
    return directory;
  }

  Cluster cluster() {
    return cluster;
  }

  private void stop() {
    if (!stopped) {
      stopped = true;
      kafka.close();
    }
  }

  @Override
  public void close() throws IOException {
    stop();
    PathUtils.deleteDirectory(directory);
  }
}
