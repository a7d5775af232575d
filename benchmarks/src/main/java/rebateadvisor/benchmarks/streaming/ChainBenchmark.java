package rebateadvisor.benchmarks.streaming;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.kafka.TopicCursor;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.app.state.Json;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.market.Event;

/**
 * Times {@code serve} on a {@link FollowedChain} against an earlier release. Each runs as its users
 * start it, on a fresh broker in this process, and must give the release's last advice and sums.
 */
public final class ChainBenchmark {
  private static final int BUNDLE_EVENTS = 500;
  private static final String CONFIG =
      "stale_after_seconds: 3600\nmax_buffered_events: 5000000\nmodels: {mode: pinned}\n";
  private static final String SAFEGUARDS =
      "ledger: {positions: fills, min_rest_seconds: 1, verify_quotes: true}";

  private final Path tables;

  /**
   * The JIT compiler takes half of two cores for a service's first minute, so that is not timed.
   */
  private static final int WARM_UP_ROUNDS = 3;

  private final List<FollowedChain> rounds;

  private final FollowedChain chain;

  private record Run(
      double seconds,
      long adviceRecords,
      Map<String, String> advice,
      Map<String, BigDecimal> rebates) {}

  private ChainBenchmark(Path tables, int quotes) {
    this.tables = tables;
    try (Tables open = Tables.open(tables)) {
      List<String> symbols = new ServedBook(open).symbols();
      rounds =
          IntStream.rangeClosed(0, WARM_UP_ROUNDS)
              .mapToObj(round -> new FollowedChain(symbols, quotes, round))
              .toList();
      chain = rounds.get(WARM_UP_ROUNDS);
    }
  }

  /** The arguments are the project's root, the release's, and the number of quotes. */
  public static void main(String[] args) throws Exception {
    Path root = Path.of(args[0]);
    Path release = Path.of(args[1]);
    Path tables = root.resolve("benchmarks/target/release-chain-tables");
    if (!Files.exists(tables)) {
      solve(root, release, tables);
    }
    ChainBenchmark benchmark = new ChainBenchmark(tables, Integer.parseInt(args[2]));
    for (String safeguards : List.of("", SAFEGUARDS)) {
      System.out.println(safeguards.isEmpty() ? "Safeguards off" : "Safeguards on");
      Run baseline = benchmark.run(release, safeguards, 1);
      benchmark.report("the release", baseline, baseline);
      benchmark.report("this tree", benchmark.run(root, safeguards, 1), baseline);
      benchmark.report(
          "this tree, in bundles", benchmark.run(root, safeguards, BUNDLE_EVENTS), baseline);
    }
  }

  /** By the release, which could not open a later one's tables. */
  private static void solve(Path root, Path release, Path tables) throws Exception {
    Path model = tables.resolveSibling("chain-200.yaml");
    try (InputStream yaml =
        new GZIPInputStream(
            Files.newInputStream(root.resolve("benchmarks/models/chain-200.yaml.gz")))) {
      Files.write(model, yaml.readAllBytes());
    }
    Process solve =
        new ProcessBuilder(
                release.resolve("rebate-advisor").toString(),
                "solve",
                model.toString(),
                "--out=" + tables)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    if (solve.waitFor() != 0) {
      throw new IOException("the release could not solve the chain");
    }
  }

  private void report(String name, Run run, Run baseline) {
    System.out.printf(
        Locale.ROOT,
        "  %-22s %5.1f s %,7.0f events/s %5.2fx %,10d advice records%n",
        name,
        run.seconds,
        chain.backlog.size() / run.seconds,
        baseline.seconds / run.seconds,
        run.adviceRecords);
    if (run.rebates.isEmpty() || !run.rebates.equals(baseline.rebates)) {
      throw new IllegalStateException(
          "the rebates are " + run.rebates + ", not " + baseline.rebates);
    }
    if (run.advice.isEmpty() || !run.advice.equals(baseline.advice)) {
      throw new IllegalStateException("the last advice is not the release's");
    }
  }

  private Run run(Path tree, String safeguards, int bundleEvents) throws Exception {
    try (Rig rig = new Rig()) {
      Path log = rig.directory().resolve("serve.log");
      Process serve =
          new ProcessBuilder(
                  tree.resolve("rebate-advisor").toString(),
                  "serve",
                  "--tables=" + tables,
                  "--bootstrap=" + rig.cluster().bootstrap(),
                  "--http-port=0",
                  "--state-dir=" + rig.directory().resolve("state"),
                  "--config="
                      + Files.writeString(
                          rig.directory().resolve("config.yaml"), CONFIG + safeguards))
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      try (KafkaTopicStore topics = new KafkaTopicStore(rig.cluster().committedOnly());
          TopicCursor statuses = new TopicCursor(rig.cluster().committedOnly(), Topics.STATUS)) {
        Rig.await("the model to go live", () -> written(topics, Topics.MODELS) > 0);
        long startMillis = 0;
        long recordsBefore = 0;
        for (FollowedChain round : rounds) {
          send(rig, round.opening, 1);
          recordsBefore = awaitQuiet(topics);
          startMillis = send(rig, round.backlog, bundleEvents);
          AtomicLong accruedNanos = new AtomicLong();
          Rig.await(
              "the ledger to catch up",
              () -> {
                statuses.drain(record -> note(record, accruedNanos));
                return accruedNanos.get() >= round.endNanos();
              });
          System.err.printf(
              Locale.ROOT,
              "    the ledger took %.1f s%n",
              (System.currentTimeMillis() - startMillis) / 1e3);
        }
        return result(topics, startMillis, System.currentTimeMillis(), recordsBefore);
      } catch (IllegalStateException stuck) {
        throw new IllegalStateException(Files.readString(log), stuck);
      } finally {
        serve.destroy();
        serve.waitFor();
      }
    }
  }

  private static void note(ConsumerRecord<String, byte[]> record, AtomicLong accruedNanos) {
    if (record.key().startsWith(LedgerStatus.key(""))) {
      accruedNanos.set(
          Objects.requireNonNullElse(
              LedgerTopics.STATUS.read(record.value()).accruedToNanos(), 0L));
    }
  }

  /** In one transaction, so that the service sees all of it at once. Gives that time. */
  @SuppressWarnings("FutureReturnValueIgnored") // A failed send fails the commit.
  private static long send(Rig rig, List<Event> events, int bundleEvents) {
    try (KafkaProducer<String, byte[]> producer =
        rig.cluster()
            .with("producer.transactional.id", "benchmark")
            .with("producer.acks", "all")
            .with("producer.batch.size", "262144")
            .producer()) {
      producer.initTransactions();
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
  }

  private static long written(KafkaTopicStore topics, String topic) {
    return topics.spans(topic).stream().mapToLong(TopicStore.Span::to).sum();
  }

  /** Gives the number of advice records, once there are some and no more come. */
  private static long awaitQuiet(KafkaTopicStore topics) throws InterruptedException {
    Rig.await("the first advice", () -> written(topics, Topics.ADVICE) > 0);
    long records = 0;
    while (written(topics, Topics.ADVICE) > records) {
      records = written(topics, Topics.ADVICE);
      Thread.sleep(2_000);
    }
    return records;
  }

  private Run result(
      KafkaTopicStore topics, long startMillis, long ledgerMillis, long recordsBefore)
      throws InterruptedException {
    long records = awaitQuiet(topics) - recordsBefore;
    AtomicLong endMillis = new AtomicLong(ledgerMillis);
    Map<String, byte[]> last = new HashMap<>();
    for (TopicStore.Span span : topics.spans(Topics.ADVICE)) {
      topics.read(
          span,
          record -> {
            last.put(record.key(), record.value());
            endMillis.accumulateAndGet(record.timestamp(), Math::max);
          });
    }
    Map<String, String> advice = new HashMap<>();
    last.forEach((key, json) -> advice.put(key, terms(Json.read(json, JsonNode.class))));

    Map<String, BigDecimal> rebates = new TreeMap<>();
    for (TopicStore.Span span : topics.spans(Topics.ACCRUALS)) {
      topics.read(
          span,
          record -> {
            Accrual accrual = Accrual.read(record.value());
            if (accrual.minute().isBefore(Instant.EPOCH.plusNanos(chain.endNanos()))) {
              rebates.merge(
                  accrual.maker(), accrual.tally().get(AccrualMeasure.REBATE), BigDecimal::add);
            }
          });
    }
    rebates.replaceAll((maker, money) -> money.stripTrailingZeros());
    return new Run((endMillis.get() - startMillis) / 1e3, records, advice, rebates);
  }

  /** Without the fields that were added after the release. */
  private static String terms(JsonNode advice) {
    return Stream.of(
            "/ts",
            "/status",
            "/bid/regime",
            "/bid/price",
            "/bid/improve_rebate",
            "/ask/regime",
            "/ask/price",
            "/ask/improve_rebate")
        .map(field -> advice.at(field).asText())
        .collect(Collectors.joining(" "));
  }
}
