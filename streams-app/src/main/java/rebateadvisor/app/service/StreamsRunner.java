package rebateadvisor.app.service;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TaskMetadata;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.errors.TaskAssignmentException;
import org.apache.kafka.streams.errors.TopologyException;
import org.apache.kafka.streams.processor.TaskId;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.solver.model.InvalidInputException;

/** Runs one Kafka Streams application, restarting its threads after any failure that may pass. */
final class StreamsRunner implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StreamsRunner.class);
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(10);
  private static final List<Class<? extends RuntimeException>> PERMANENT =
      List.of(
          InvalidInputException.class,
          AuthenticationException.class,
          AuthorizationException.class,
          TaskAssignmentException.class,
          TopologyException.class);

  /** In both topologies, the part after the repartition. */
  private static final int BOOKS_SUBTOPOLOGY = 1;

  private static final long FAILURE_RECENT_MILLIS = 60_000;

  private record Failure(long atMillis, String cause) {}

  private final KafkaStreams streams;
  private volatile @Nullable Failure lastFailure;

  StreamsRunner(
      String name,
      KafkaStreams streams,
      MeterRegistry registry,
      CompletableFuture<Throwable> failure) {
    this.streams = streams;
    streams.setUncaughtExceptionHandler(
        problem -> {
          Throwable permanent = permanentCause(problem);
          if (permanent != null) {
            failure.complete(permanent);
            return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
          }
          lastFailure = new Failure(System.currentTimeMillis(), rootCause(problem).toString());
          LOG.warn("Restarting a thread of the {} stream", name);
          return StreamThreadExceptionResponse.REPLACE_THREAD;
        });
    streams.setStateListener(
        (now, before) -> {
          if (now == KafkaStreams.State.ERROR) {
            failure.complete(
                new KafkaException("the " + name + " stream has stopped; the log above says why"));
          }
        });
    Gauge.builder("rebate.lag.records", this::lagRecords)
        .description("Records that this instance has yet to read")
        .tags(Tags.of("stream", name))
        .register(registry);
    streams.start();
  }

  /** What every application of the service shares, under its own {@code defaults}. */
  static Map<String, Object> settings(Map<String, Object> defaults, StateDirectory state) {
    Map<String, Object> settings = new HashMap<>(defaults);
    settings.put(StreamsConfig.STATE_DIR_CONFIG, state.streams().toString());
    settings.put(StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, 1);
    settings.put(
        StreamsConfig.producerPrefix(ProducerConfig.MAX_REQUEST_SIZE_CONFIG),
        Cluster.MAX_RECORD_BYTES);
    // How soon a new instance that has caught up gets its books. Kafka's default is ten minutes.
    settings.put(StreamsConfig.PROBING_REBALANCE_INTERVAL_MS_CONFIG, 60_000);
    // How long a killed instance's books go without an owner: the
    // least that brokers allow by default.
    settings.put(StreamsConfig.consumerPrefix(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG), 6_000);
    settings.put(StreamsConfig.consumerPrefix(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG), 1_000);
    // How soon partitions added to an input topic are read. Kafka's default is five minutes.
    settings.put(StreamsConfig.consumerPrefix(ConsumerConfig.METADATA_MAX_AGE_CONFIG), 3_000);
    return settings;
  }

  boolean running() {
    return streams.state() == KafkaStreams.State.RUNNING;
  }

  /** Why it is not working, if it is not. */
  Optional<String> trouble() {
    Failure failure = lastFailure;
    if (failure != null && System.currentTimeMillis() - failure.atMillis < FAILURE_RECENT_MILLIS) {
      return Optional.of("its thread failed with " + failure.cause);
    }
    return running()
        ? Optional.empty()
        : Optional.of("it is taking over books or restoring their state");
  }

  /** The partitions of books that it runs or stands by for. Complete only while it is running. */
  Stream<Integer> bookPartitions() {
    return streams.metadataForLocalThreads().stream()
        .flatMap(
            thread -> Stream.concat(thread.activeTasks().stream(), thread.standbyTasks().stream()))
        .map(TaskMetadata::taskId)
        .filter(task -> task.subtopology() == BOOKS_SUBTOPOLOGY)
        .map(TaskId::partition);
  }

  void pause() {
    streams.pause();
  }

  void resume() {
    streams.resume();
  }

  private double lagRecords() {
    double records = 0;
    for (Metric metric : streams.metrics().values()) {
      if (metric.metricName().name().equals("records-lag")
          && metric.metricValue() instanceof Double lag
          && lag > 0) {
        records += lag;
      }
    }
    return records;
  }

  private static Throwable rootCause(Throwable problem) {
    Throwable cause = problem.getCause();
    return cause == null ? problem : rootCause(cause);
  }

  private static @Nullable Throwable permanentCause(Throwable problem) {
    for (Throwable cause = problem; cause != null; cause = cause.getCause()) {
      for (Class<?> kind : PERMANENT) {
        if (kind.isInstance(cause)) {
          return cause;
        }
      }
    }
    return null;
  }

  @Override
  public void close() {
    // Leaving the group hands the books over now, not when the session times out.
    streams.close(
        CloseOptions.timeout(CLOSE_TIMEOUT)
            .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
  }
}
