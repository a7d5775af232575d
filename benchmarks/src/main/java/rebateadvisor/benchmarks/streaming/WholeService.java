package rebateadvisor.benchmarks.streaming;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import rebateadvisor.app.kafka.TopicCursor;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.app.service.Service;
import rebateadvisor.app.service.StateDirectory;
import rebateadvisor.precompute.events.Timestamps;

/** The service as {@code serve} runs it: advice, ledger, drift and HTTP. */
final class WholeService implements Contender {
  /** No book's last quote of a batch is likely to be further than this from the batch's end. */
  private static final Duration LAST_QUOTE_SLACK = Duration.ofSeconds(1);

  private final Rig rig;
  private final int books;
  private final StateDirectory state;
  private final Service service;
  private final TopicCursor statuses;
  private final Map<String, Long> ledgerNanosByBook = new HashMap<>();

  WholeService(Rig rig, List<Path> tables) throws IOException {
    this.rig = rig;
    books = tables.size();
    state = StateDirectory.claim(rig.directory().resolve("service"));
    service =
        Service.start(
            tables, new Service.Broker.External(rig.cluster().bootstrap()), 0, state, rig.config());
    Rig.await("the service to be ready", () -> service.notReadyBecause().isEmpty());
    statuses = new TopicCursor(rig.cluster(), Topics.STATUS);
  }

  /** Returns once every book's ledger has committed the batch, but for the grace period. */
  void awaitLedger(Feed.Batch batch) {
    long dueNanos = batch.endNanos() - rig.config().grace().plus(LAST_QUOTE_SLACK).toNanos();
    Rig.await(
        "the ledger to catch up",
        () -> {
          service.throwIfFailed();
          statuses.drain(this::note);
          return ledgerNanosByBook.values().stream().filter(nanos -> nanos >= dueNanos).count()
              == books;
        });
  }

  private void note(ConsumerRecord<String, byte[]> record) {
    if (record.key().startsWith(LedgerStatus.key(""))) {
      LedgerStatus status = LedgerTopics.STATUS.read(record.value());
      ledgerNanosByBook.put(status.book(), Timestamps.parse(status.eventTime()));
    }
  }

  @Override
  public void pausedDuring(Runnable loading) {
    service.pausedDuring(loading);
  }

  @Override
  public String outputTopic() {
    return Topics.ADVICE;
  }

  @Override
  public void close() throws IOException {
    statuses.close();
    service.close();
    state.close();
  }
}
