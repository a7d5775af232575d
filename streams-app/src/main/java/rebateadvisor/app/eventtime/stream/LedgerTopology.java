package rebateadvisor.app.eventtime.stream;

import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.state.Stores;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.eventtime.BookContext;
import rebateadvisor.app.input.InputValidator;
import rebateadvisor.app.input.ordering.PartitionProgress;
import rebateadvisor.app.input.topic.InputMark;
import rebateadvisor.app.input.topic.KafkaBookStore;
import rebateadvisor.app.input.topic.ParkedEvents;
import rebateadvisor.app.kafka.ArrivalTime;
import rebateadvisor.app.kafka.PollMerger;
import rebateadvisor.app.kafka.TopicSink;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.catalog.Routes;

/**
 * The Kafka Streams application for all that runs in event time: the ledger, drift and changes of
 * model. Its money, counts and decisions must survive any failure unchanged, so it runs exactly
 * once. The service builds it once, at its start.
 *
 * <pre>
 * rebate.market ───┐                                    ┌─ ledger ─ rebate.accruals, .status, .alerts
 * rebate.makers ───┼─ by book ─ wait for the watermark ─┤
 * rebate.commands ─┘                                    └─ drift ── rebate.models, .alerts
 * </pre>
 */
public final class LedgerTopology {
  public static final String APPLICATION_ID = "rebate-advisor-ledger";

  /** A queued event takes about 300 bytes, so the queues get about a tenth of the heap. */
  private static final long HEAP_BYTES_PER_QUEUED_EVENT = 3_000;

  private LedgerTopology() {}

  /** {@code inForce} gives the config to go by, which is the same object until it changes. */
  public static Topology build(
      Routes routes,
      Supplier<InputEnds.Snapshot> ends,
      BookContext context,
      Supplier<ServiceConfig> inForce) {
    int partitions = context.config().partitions();
    InputValidator intake = new InputValidator(routes, () -> inForce.get().maxClockSkew());
    StreamsBuilder builder = new StreamsBuilder();
    builder.addStateStore(
        Stores.keyValueStoreBuilder(
                Stores.inMemoryKeyValueStore(KafkaBookStore.NAME),
                Serdes.String(),
                Serdes.ByteArray())
            .withCachingEnabled());
    // On disk, because a backlog has no bound.
    builder.addStateStore(
        Stores.keyValueStoreBuilder(
                Stores.persistentKeyValueStore(KafkaEventBuffer.NAME),
                Serdes.Bytes(),
                Serdes.ByteArray())
            .withCachingEnabled());
    builder.addStateStore(ParkedEvents.store());
    KStream<String, LedgerRouter.Routing> routed =
        builder.stream(
                List.of(Topics.MARKET, Topics.MAKERS, Topics.COMMANDS, Topics.PROGRESS),
                Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                    .withTimestampExtractor(new ArrivalTime())
                    .withName("input"))
            .process(() -> new LedgerRouter(intake, ends, partitions), Named.as("route"));
    routed
        .filter(
            (key, routing) -> routing instanceof LedgerRouter.ToWatermark, Named.as("to-watermark"))
        .mapValues(
            routing ->
                PartitionProgress.FORMAT.writeRecord(
                    ((LedgerRouter.ToWatermark) routing).progress()),
            Named.as("report"))
        .to(
            Topics.PROGRESS,
            Produced.with(Serdes.String(), Serdes.ByteArray()).withName("progress"));

    routed
        .filter((key, routing) -> routing instanceof LedgerRouter.ToIndex, Named.as("to-index"))
        .mapValues(
            routing -> InputMark.FORMAT.writeRecord(((LedgerRouter.ToIndex) routing).mark()),
            Named.as("mark"))
        .to(
            Topics.INPUT_INDEX,
            Produced.with(Serdes.String(), Serdes.ByteArray()).withName("index"));
    AtomicLong heapRoom =
        new AtomicLong(Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_QUEUED_EVENT);
    ThreadLocal<WorkTurns> turns = ThreadLocal.withInitial(WorkTurns::new);
    TopicSink.attach(
        routed
            .filter((key, routing) -> routing instanceof LedgerRouter.ToBooks, Named.as("to-books"))
            .mapValues(routing -> ((LedgerRouter.ToBooks) routing).message(), Named.as("message"))
            .repartition(ByBookTopic.withPartitions(partitions))
            .process(
                () -> new LedgerProcessor(context, inForce, heapRoom, turns::get),
                Named.as("run"),
                KafkaBookStore.NAME,
                KafkaEventBuffer.NAME,
                ParkedEvents.NAME),
        "output");
    return builder.build();
  }

  /** The Kafka Streams settings that the user's properties may override. */
  public static Map<String, Object> defaults() {
    return Map.ofEntries(
        Map.entry(StreamsConfig.APPLICATION_ID_CONFIG, APPLICATION_ID),
        Map.entry(
            StreamsConfig.mainConsumerPrefix(ConsumerConfig.INTERCEPTOR_CLASSES_CONFIG),
            PollMerger.class.getName()),
        Map.entry(StreamsConfig.BUFFERED_RECORDS_PER_PARTITION_CONFIG, PollMerger.MOST_BUFFERED),
        Map.entry(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2),
        Map.entry(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 300),
        // With nothing to read, this is how long a backlog rests between two slices.
        Map.entry(StreamsConfig.POLL_MS_CONFIG, 25),
        // A fetch for every event would take the broker's time from advice, which cannot wait.
        Map.entry(
            StreamsConfig.mainConsumerPrefix(ConsumerConfig.FETCH_MIN_BYTES_CONFIG), 64 << 10),
        Map.entry(StreamsConfig.mainConsumerPrefix(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG), 50),
        // The watermark does the ordering.
        Map.entry(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, StreamsConfig.MAX_TASK_IDLE_MS_DISABLED),
        Map.entry(StreamsConfig.producerPrefix(ProducerConfig.COMPRESSION_TYPE_CONFIG), "zstd"),
        // A broker still closing the last transaction turns a first batch away, and then logs an
        // error for each behind it.
        Map.entry(
            StreamsConfig.producerPrefix(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION), 1),
        Map.entry(StreamsConfig.producerPrefix(ProducerConfig.BATCH_SIZE_CONFIG), 256 << 10));
  }
}
