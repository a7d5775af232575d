package rebateadvisor.app.gateway.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.alert.topic.AlertTopic;
import rebateadvisor.app.gateway.DropCopyOutput;
import rebateadvisor.app.gateway.MakerOrders;
import rebateadvisor.app.gateway.SeenReport;
import rebateadvisor.app.gateway.SeenReports;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.InputBundles;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.events.RejectReason;
import rebateadvisor.solver.market.Event;

/**
 * A session's writes to Kafka. Events, resting orders and sequence numbers go in one transaction,
 * so after a crash they all stand at the same message. Opening it fences off any other gateway that
 * has the session.
 *
 * <p>The caller guards the pending records with its own lock; only {@link #commit} runs outside it.
 */
final class SessionJournal implements DropCopyOutput, AutoCloseable {
  static final String CHECKPOINT = "checkpoint";
  private static final Logger LOG = LoggerFactory.getLogger(SessionJournal.class);
  private static final Duration STALL = Duration.ofSeconds(3);
  private static final String ORDERS = "orders|";
  private static final String REPORT = "report|";

  /** What earlier runs committed; the checkpoint is null for a new session. */
  record Kept(
      @Nullable SessionCheckpoint checkpoint, List<MakerOrders> orders, List<SeenReport> reports) {}

  private final Cluster cluster;
  private final String session;
  private final KafkaProducer<String, byte[]> producer;
  private final ExecutorService writer =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "fix-journal"));
  private final List<ProducerRecord<String, byte[]>> pending = new ArrayList<>();
  private final Map<String, MakerOrders> changedOrders = new LinkedHashMap<>();
  private final InputBundles bundles;
  private int makersPartitions;
  private volatile boolean stalled;

  SessionJournal(Cluster cluster, String session, int bundleEvents) {
    bundles = new InputBundles(bundleEvents, topic -> makersPartitions, pending::add);
    this.cluster = cluster.committedOnly();
    this.session = session;
    // A transaction that a dead gateway leaves open holds the ledger back until it times out.
    producer =
        cluster
            .with("producer.transactional.id", "rebate-advisor-fix-" + session)
            .with("producer.acks", "all")
            .with("producer.transaction.timeout.ms", "10000")
            .producer();
  }

  Kept open() {
    producer.initTransactions();
    Map<String, byte[]> newest = new HashMap<>();
    String prefix = key("");
    try (KafkaTopicStore topics = new KafkaTopicStore(cluster)) {
      makersPartitions = producer.partitionsFor(Topics.MAKERS).size();
      for (Map.Entry<String, byte[]> each : topics.newest(Topics.FIX_SESSIONS).entrySet()) {
        if (each.getKey().startsWith(prefix)) {
          newest.put(each.getKey().substring(prefix.length()), each.getValue());
        }
      }
    }
    byte[] checkpoint = newest.get(CHECKPOINT);
    return new Kept(
        checkpoint == null ? null : SessionCheckpoint.FORMAT.readRecord(checkpoint),
        all(newest, ORDERS, MakerOrders.FORMAT),
        all(newest, REPORT, SeenReport.FORMAT));
  }

  private static <T> List<T> all(Map<String, byte[]> records, String kind, StoredJson<T> format) {
    return records.entrySet().stream()
        .filter(record -> record.getKey().startsWith(kind))
        .map(record -> format.readRecord(record.getValue()))
        .toList();
  }

  @Override
  public void event(Event.OfMaker event) {
    bundles.add(Topics.MAKERS, event.symbol(), EventJson.write(event));
  }

  @Override
  public void store(MakerOrders orders) {
    changedOrders.put(ORDERS + orders.maker() + "|" + orders.symbol(), orders);
  }

  @Override
  public void store(SeenReport report) {
    pending.add(
        state(
            REPORT + report.number() % SeenReports.CAPACITY,
            SeenReport.FORMAT.writeRecord(report)));
  }

  Alert alert(AlertKind kind, Alert.State state, String message) {
    Alert alert =
        new Alert(Instant.now().toString(), kind, state, kind.severity(), "", session, message);
    pending.add(AlertTopic.ALERTS.record(alert));
    return alert;
  }

  void reject(String message, int sequence, RejectReason reason, String detail) {
    int kept = Math.min(message.length(), EventJson.MAX_RECORD_BYTES);
    ProducerRecord<String, byte[]> record =
        new ProducerRecord<>(Topics.REJECTS, session, message.substring(0, kept).getBytes(UTF_8));
    record
        .headers()
        .add("reason", reason.label().getBytes(UTF_8))
        .add("detail", detail.getBytes(UTF_8))
        .add("origin", (session + "@" + sequence).getBytes(UTF_8));
    if (kept < message.length()) {
      record.headers().add("truncated", "true".getBytes(UTF_8));
    }
    pending.add(record);
  }

  int pendingRecords() {
    return pending.size() + bundles.openRecords() + changedOrders.size();
  }

  /** Hands over all that is pending, closed by the checkpoint. */
  List<ProducerRecord<String, byte[]>> drain(SessionCheckpoint checkpoint) {
    bundles.flush();
    List<ProducerRecord<String, byte[]>> batch = new ArrayList<>(pending);
    changedOrders.forEach(
        (key, orders) ->
            batch.add(
                state(
                    key,
                    orders.orders().isEmpty() ? null : MakerOrders.FORMAT.writeRecord(orders))));
    batch.add(state(CHECKPOINT, SessionCheckpoint.FORMAT.writeRecord(checkpoint)));
    pending.clear();
    changedOrders.clear();
    return batch;
  }

  /**
   * On a thread of its own, since QuickFIX/J interrupts its threads, which would fail the commit.
   */
  void commit(List<ProducerRecord<String, byte[]>> batch) {
    try {
      CompletableFuture<Void> written = CompletableFuture.runAsync(() -> write(batch), writer);
      written.copy().completeOnTimeout(null, STALL.toMillis(), TimeUnit.MILLISECONDS).join();
      if (!written.isDone()) {
        stalled = true;
        LOG.warn(
            "{}: Kafka has not confirmed a commit for {} s, so the session waits",
            session,
            STALL.toSeconds());
      }
      written.join();
    } catch (CompletionException e) {
      throw new KafkaException("cannot commit FIX session " + session, e.getCause());
    } finally {
      stalled = false;
    }
  }

  /** Any thread may ask. */
  boolean isStalled() {
    return stalled;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failed send fails the commit.
  private void write(List<ProducerRecord<String, byte[]>> batch) {
    producer.beginTransaction();
    batch.forEach(producer::send);
    producer.commitTransaction();
  }

  private ProducerRecord<String, byte[]> state(String name, byte @Nullable [] value) {
    return new ProducerRecord<>(Topics.FIX_SESSIONS, key(name), value);
  }

  private String key(String name) {
    return session + "|" + name;
  }

  @Override
  public void close() {
    writer.shutdown();
    producer.close(Duration.ofSeconds(2));
  }
}
