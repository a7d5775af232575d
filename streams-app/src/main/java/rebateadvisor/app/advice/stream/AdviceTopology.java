package rebateadvisor.app.advice.stream;

import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.BookBatches;
import rebateadvisor.app.input.InputValidator;
import rebateadvisor.app.input.MakerAdmission;
import rebateadvisor.app.input.MarketArrivals;
import rebateadvisor.app.input.topic.ParkedEvents;
import rebateadvisor.app.kafka.ArrivalTime;
import rebateadvisor.app.kafka.PollMerger;
import rebateadvisor.app.kafka.TopicSink;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.catalog.Catalog;
import rebateadvisor.app.models.catalog.Routes;

/**
 * The Kafka Streams application that turns input events into advice. Only the newest advice
 * matters, so it runs at least once and without lingering. The service builds it once, at its
 * start.
 *
 * <pre>
 * rebate.market ─┬─ check ─ by book ─ advise ─ rebate.advice, rebate.status
 * rebate.makers ─┘    └─ rebate.rejects
 * </pre>
 */
public final class AdviceTopology {
  public static final String APPLICATION_ID = "rebate-advisor-advice";

  /** The counters of rejected records, by {@code reason}. */
  public static final String REJECTS_METRIC = "rebate.rejects";

  private AdviceTopology() {}

  /** {@code admissions} gives the ledger's last word on each book's makers, if any. */
  public static Topology build(
      Routes routes,
      Catalog catalog,
      Function<String, @Nullable MakerAdmission> admissions,
      MarketArrivals arrivals,
      ServiceConfig config,
      MeterRegistry registry) {
    AdviceMetrics metrics = new AdviceMetrics(registry);
    InputValidator intake = new InputValidator(routes, config::maxClockSkew);
    StreamsBuilder builder = new StreamsBuilder();
    builder.addStateStore(
        Stores.keyValueStoreBuilder(
                Stores.inMemoryKeyValueStore(AdviceStore.NAME), Serdes.String(), Serdes.ByteArray())
            .withCachingEnabled());

    builder.addStateStore(ParkedEvents.store());
    KStream<byte[], AdviceRouter.Checked> checked =
        builder.stream(
                Topics.INPUTS,
                Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                    .withTimestampExtractor(new ArrivalTime())
                    .withName("input"))
            .process(() -> new AdviceRouter(intake, config, metrics), Named.as("check"));
    checked
        .filter((key, record) -> record instanceof AdviceRouter.Rejected, Named.as("rejected"))
        .mapValues(record -> ((AdviceRouter.Rejected) record).original(), Named.as("original"))
        .to(
            Topics.REJECTS,
            Produced.with(Serdes.ByteArray(), Serdes.ByteArray()).withName("rejects"));
    TopicSink.attach(
        checked
            .filter((key, record) -> record instanceof AdviceRouter.Routed, Named.as("accepted"))
            .map((key, record) -> byBook((AdviceRouter.Routed) record), Named.as("book"))
            .repartition(
                Repartitioned.with(Serdes.String(), packedEvents())
                    .withName("by-book")
                    .withStreamPartitioner(ParkedEvents.partitioner())
                    .withNumberOfPartitions(config.partitions()))
            .process(
                () ->
                    new AdviceProcessor(
                        new AdviceContext(catalog, routes, admissions, arrivals, config, metrics)),
                Named.as("advise"),
                AdviceStore.NAME,
                ParkedEvents.NAME),
        "advice");
    return builder.build();
  }

  private static KeyValue<String, List<BookBatches.Batched>> byBook(AdviceRouter.Routed routed) {
    return KeyValue.pair(routed.book(), routed.events());
  }

  private static Serde<List<BookBatches.Batched>> packedEvents() {
    return Serdes.serdeFrom(
        (topic, events) -> BookBatches.write(events), (topic, bytes) -> BookBatches.read(bytes));
  }

  /** The Kafka Streams settings that the user's properties may override. */
  public static Map<String, Object> defaults() {
    return Map.ofEntries(
        Map.entry(StreamsConfig.APPLICATION_ID_CONFIG, APPLICATION_ID),
        Map.entry(
            StreamsConfig.mainConsumerPrefix(ConsumerConfig.INTERCEPTOR_CLASSES_CONFIG),
            PollMerger.class.getName()),
        Map.entry(StreamsConfig.BUFFERED_RECORDS_PER_PARTITION_CONFIG, PollMerger.MOST_BUFFERED),
        Map.entry(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 1_000),
        // As the ledger does, so that no advice rests on an aborted event.
        Map.entry(
            StreamsConfig.consumerPrefix(ConsumerConfig.ISOLATION_LEVEL_CONFIG), "read_committed"),
        // No key waits for another, so a quiet topic must not hold up a busy one.
        Map.entry(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, StreamsConfig.MAX_TASK_IDLE_MS_DISABLED),
        Map.entry(
            StreamsConfig.PRODUCTION_EXCEPTION_HANDLER_CLASS_CONFIG, SkipOversizeRejects.class),
        // Without lingering a batch grows only under load, and then 16 kB is under 30 records.
        Map.entry(StreamsConfig.producerPrefix(ProducerConfig.BATCH_SIZE_CONFIG), 256 << 10),
        Map.entry(StreamsConfig.producerPrefix(ProducerConfig.LINGER_MS_CONFIG), 0));
  }
}
