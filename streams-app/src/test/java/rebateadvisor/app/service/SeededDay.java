package rebateadvisor.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.zip.CRC32;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;
import org.awaitility.core.ThrowingRunnable;
import rebateadvisor.app.BruteForceLedger;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.advice.AdviceJson;
import rebateadvisor.app.advice.Adviser;
import rebateadvisor.app.input.BookState;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.models.ChangeSource;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.app.models.topic.ModelTopics;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Model;

/**
 * One seeded day, in parts, for several copies of the test book, with the advice and accruals that
 * an undisturbed run must give. A copy is named by the root of its symbols.
 */
final class SeededDay implements AutoCloseable {
  static final String CONFIG =
      BruteForceLedger.CONFIG + "models: {mode: pinned}\nstale_after_seconds: 3600\n";
  static final int MARKET_PARTITIONS = 6;
  static final int MAKER_PARTITIONS = 4;
  private static final int PART_SECONDS = 300;
  private static final int MAX_PARTS = 6;
  private static final int SLICE_SECONDS = 4;
  private static final int SLICE_PAUSE_MILLIS = 50;

  private final Cluster cluster;
  private final List<String> roots;
  private final Path scratch;
  private final KafkaProducer<String, byte[]> producer;
  private final List<Event> day;
  private final List<Event> sent = new ArrayList<>();
  private final SplittableRandom random = new SplittableRandom(1);
  private int partsSent;
  private int sentSeconds;

  /** The ways in which producers choose a partition. The copies take them in turn. */
  private enum Writer {
    JAVA,
    LIBRDKAFKA,
    NO_KEY
  }

  SeededDay(Cluster cluster, List<String> roots, Path scratch) {
    this(cluster, roots, scratch, MAX_PARTS * PART_SECONDS);
  }

  SeededDay(Cluster cluster, List<String> roots, Path scratch, int daySeconds) {
    day = BruteForceLedger.randomEvents(42, daySeconds);
    this.cluster = cluster;
    this.roots = roots;
    this.scratch = scratch;
    createInputs(cluster);
    // It is idempotent, and outwaits a broker's restart.
    producer =
        cluster.with("delivery.timeout.ms", "600000").with("max.block.ms", "600000").producer();
  }

  /** For a release that paid for a quote that locks or crosses itself. */
  void leaveOutLockedQuotes() {
    day.removeIf(
        event -> event instanceof Event.MakerQuote own && own.bidNanos() >= own.askNanos());
  }

  static void createInputs(Cluster cluster) {
    Topics.ensure(cluster, List.of(Topics.MARKET), MARKET_PARTITIONS);
    Topics.ensure(cluster, List.of(Topics.MAKERS), MAKER_PARTITIONS);
  }

  /** A root for each partition, whose book the service keeps there. */
  static List<String> rootsOnEach(int partitions) {
    Map<Integer, String> roots = new TreeMap<>();
    for (int i = 0; roots.size() < partitions; i++) {
      roots.putIfAbsent(
          Utils.toPositive(Utils.murmur2(book("X" + i).getBytes(UTF_8))) % partitions, "X" + i);
    }
    return List.copyOf(roots.values());
  }

  static String book(String root) {
    return root + "-270115";
  }

  static Model model(String yaml, String root) {
    return ModelFile.parse(yaml.replace("SPY", root), "test");
  }

  /** Sends five more minutes, out of order within the grace period. */
  void sendNextPart() throws Exception {
    sendUntil(sentSeconds + PART_SECONDS);
  }

  /**
   * Sends that many more seconds as a steady load, from another thread. Each slice is shorter than
   * the grace period, and is stored before the next is sent. So no event can be late, in whatever
   * order the partitions come back after a broker's death.
   */
  Future<?> startSending(int seconds) {
    int end = sentSeconds + seconds;
    FutureTask<Integer> sending =
        new FutureTask<>(
            () -> {
              while (sentSeconds < end) {
                sendUntil(Math.min(end, sentSeconds + SLICE_SECONDS));
                Thread.sleep(SLICE_PAUSE_MILLIS);
              }
              return end;
            });
    new Thread(sending, "seeded-day").start();
    return sending;
  }

  /** Puts this model live for every copy, and waits until an instance says that it serves them. */
  void publish(String yaml, ServeProcess... instances) {
    try (EventSender commands = new EventSender(cluster)) {
      for (String root : roots) {
        commands.send(
            ModelTopics.COMMANDS,
            ModelCommand.serve(model(yaml, root), ChangeSource.COMMAND_LINE, "a test", null));
      }
    }
    eventually(
        () -> {
          StringBuilder logged = new StringBuilder();
          for (ServeProcess instance : instances) {
            logged.append(instance.logged());
          }
          assertThat(logged)
              .contains(roots.stream().map(root -> book(root) + ": serving").toList());
        });
  }

  /** Sends over a minute more, and waits until the ledger has reached it in every copy. */
  void awaitLedgerMoving() throws Exception {
    Instant reached = Instant.EPOCH.plusNanos(Fixtures.nanos(sentSeconds));
    startSending(72).get();
    try (TopicReader accruals = new TopicReader(cluster, Topics.ACCRUALS)) {
      eventually(
          () ->
              assertThat(
                      accruals.records().stream()
                          .map(record -> Accrual.read(record.value()))
                          .filter(accrual -> accrual.minute().plusSeconds(60).isAfter(reached))
                          .map(Accrual::book)
                          .distinct())
                  .as("books with accruals after %s", reached)
                  .hasSameSizeAs(roots));
    }
  }

  void sendUntil(int end) throws Exception {
    int start = sentSeconds;
    sentSeconds = end;
    partsSent++;
    List<Event> part =
        new ArrayList<>(
            day.stream()
                .filter(
                    event ->
                        event.tsNanos() > Fixtures.nanos(start)
                            && event.tsNanos() < Fixtures.nanos(end))
                .toList());
    // With a usable market at the end, the advice does not depend on the order of arrival.
    for (String symbol : List.of(Fixtures.CALL, Fixtures.PUT)) {
      part.add(new Event.Status(Fixtures.nanos(end), symbol, TradingState.OPEN));
      part.add(Fixtures.quote(end, symbol, "1.00", partsSent % 2 == 0 ? "1.10" : "1.15"));
    }
    sent.addAll(part);
    List<Future<?>> receipts = new ArrayList<>();
    for (Event event : BruteForceLedger.shuffled(part, end)) {
      for (int copy = 0; copy < roots.size(); copy++) {
        receipts.add(
            producer.send(
                record(event, roots.get(copy), Writer.values()[copy % Writer.values().length])));
      }
    }
    for (Future<?> receipt : receipts) {
      receipt.get();
    }
  }

  private ProducerRecord<String, byte[]> record(Event event, String root, Writer writer) {
    int partitions = event instanceof Event.OfMaker ? MAKER_PARTITIONS : MARKET_PARTITIONS;
    String key = ((Event.OfOption) event).symbol().replace("SPY", root);
    byte[] json = new String(EventJson.write(event), UTF_8).replace("SPY", root).getBytes(UTF_8);
    CRC32 crc = new CRC32();
    crc.update(key.getBytes(UTF_8));
    return switch (writer) {
      case JAVA -> new ProducerRecord<>(Topics.of(event), key, json);
      case LIBRDKAFKA ->
          new ProducerRecord<>(Topics.of(event), (int) (crc.getValue() % partitions), key, json);
      case NO_KEY -> new ProducerRecord<>(Topics.of(event), random.nextInt(partitions), null, json);
    };
  }

  /**
   * Waits until the newest advice for every key was written since then, and is that of this model
   * on all that has been sent.
   */
  void awaitAdvice(String yaml, long sinceMillis) {
    BookState state = new BookState(false);
    sent.forEach(state::apply);
    Map<String, JsonNode> expected = new TreeMap<>();
    ServedBook served = Fixtures.served(yaml, scratch.resolve("reference"));
    try (Tables tables = served.tables()) {
      new Adviser(served, state)
          .adviseAll(
              false,
              advice -> {
                String json = new String(new AdviceJson().write(advice, Fixtures.nanos(0)), UTF_8);
                for (String root : roots) {
                  String copy =
                      json.replace("SPY", root)
                          .replace(tables.version(), ModelVersion.of(model(yaml, root)));
                  expected.put(advice.key().replace("SPY", root), timeless(copy.getBytes(UTF_8)));
                }
              });
    }
    assertThat(expected).hasSize(4 * roots.size());
    try (TopicReader advice = new TopicReader(cluster, Topics.ADVICE)) {
      eventually(
          () -> {
            Map<String, byte[]> newest = new HashMap<>();
            advice.records().stream()
                .filter(record -> record.timestamp() >= sinceMillis)
                .forEach(record -> newest.put(record.key(), record.value()));
            Map<String, JsonNode> told = new TreeMap<>();
            newest.forEach((key, json) -> told.put(key, timeless(json)));
            assertThat(told).isEqualTo(expected);
          });
    }
  }

  /**
   * Waits until each copy has accrued what brute force does, under the models that its history
   * names.
   */
  void awaitAccruals() {
    try (TopicReader accruals = new TopicReader(cluster, Topics.ACCRUALS);
        TopicReader log = new TopicReader(cluster, Topics.MODELS)) {
      for (String root : roots) {
        NavigableMap<Long, Design> designs = new TreeMap<>();
        log.values().stream()
            .filter(BrokerTest.has("/book", book(root)))
            .forEach(
                entry ->
                    designs.put(
                        ChronoUnit.NANOS.between(
                            Instant.EPOCH, Instant.parse(entry.get("effective_from").asText())),
                        Fixtures.design(entry.get("definition").toString())));
        Map<String, BigDecimal> expected = new TreeMap<>();
        BruteForceLedger.expected(sent, designs)
            .forEach((key, sum) -> expected.put(key.replace("SPY", root), sum));
        eventually(
            () ->
                assertThat(
                        BruteForceLedger.sums(
                            accruals.records().stream()
                                .filter(record -> record.key().contains("|" + root + "270115"))
                                .map(record -> Accrual.read(record.value()))
                                .toList()))
                    .isEqualTo(expected));
      }
    }
  }

  static void eventually(ThrowingRunnable assertion) {
    await()
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(250))
        .atMost(TopicReader.PATIENCE.multipliedBy(4))
        .untilAsserted(assertion);
  }

  private static JsonNode timeless(byte[] advice) {
    return ((ObjectNode) Fixtures.json(advice)).without("ts");
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }
}
