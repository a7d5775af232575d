package rebateadvisor.app.gateway.session;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.gateway.DropCopy;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.kafka.TopicCursor;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * Runs in the service, and does for a gateway that has died what it would have done for a lost
 * session: it ends the makers' quotes and raises the alert. It counts its own checks and not time,
 * so that an outage of Kafka is not taken for a death.
 */
public final class DeadGatewayWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DeadGatewayWatch.class);
  private static final Duration CHECK_EVERY = Duration.ofSeconds(3);

  /** Longer than one dead gateway's open transaction can hide the checkpoints of the others. */
  private static final int SILENT_CHECKS = 10;

  private static final String KEY_END = "|" + SessionJournal.CHECKPOINT;

  private final Cluster cluster;
  private final Thread thread = new Thread(this::run, "fix-gateway-watch");

  /** For each session whose quotes stand, the checks since its gateway last wrote. */
  private final Map<String, Integer> silentChecks = new HashMap<>();

  private boolean failing;

  public DeadGatewayWatch(Cluster cluster) {
    this.cluster = cluster.committedOnly();
    thread.setDaemon(true);
    thread.start();
  }

  private void run() {
    try {
      while (true) {
        try {
          follow();
        } catch (InterruptException stopping) {
          return;
        } catch (KafkaException | InvalidInputException e) {
          if (!failing && !thread.isInterrupted()) {
            LOG.warn("Cannot watch for dead FIX gateways; retrying: {}", e.getMessage());
          }
          failing = true;
          silentChecks.clear();
          Thread.sleep(CHECK_EVERY.toMillis());
        }
      }
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
    }
  }

  private void follow() throws InterruptedException {
    try (KafkaTopicStore topics = new KafkaTopicStore(cluster)) {
      while (!topics.exists(Topics.FIX_SESSIONS)) {
        Thread.sleep(CHECK_EVERY.toMillis());
      }
    }
    try (TopicCursor sessions = new TopicCursor(cluster, Topics.FIX_SESSIONS)) {
      while (true) {
        long startNanos = System.nanoTime();
        sessions.drain(this::note);
        boolean prompt = System.nanoTime() - startNanos < CHECK_EVERY.toNanos();
        silentChecks.replaceAll((session, checks) -> prompt ? checks + 1 : 0);
        silentChecks.forEach(
            (session, checks) -> {
              if (checks > SILENT_CHECKS) {
                takeOver(session);
              }
            });
        Thread.sleep(CHECK_EVERY.toMillis());
      }
    }
  }

  private void note(ConsumerRecord<String, byte[]> record) {
    String key = record.key();
    // A session's name has no bar, but an option's symbol may end as a checkpoint's key does.
    if (key != null
        && key.endsWith(KEY_END)
        && key.indexOf('|') == key.length() - KEY_END.length()) {
      String session = key.substring(0, key.indexOf('|'));
      if (record.value() == null
          || SessionCheckpoint.FORMAT.readRecord(record.value()).withdrawn()) {
        silentChecks.remove(session);
      } else {
        silentChecks.put(session, 0);
      }
    }
  }

  /** A gateway that was only stuck is fenced off by this, and exits. */
  private void takeOver(String session) {
    try (SessionJournal journal = new SessionJournal(cluster, session, 1)) {
      SessionJournal.Kept kept = journal.open();
      SessionCheckpoint checkpoint = kept.checkpoint();
      if (checkpoint != null && !checkpoint.withdrawn()) {
        String message = SessionCheckpoint.lossMessage(session, "its gateway has gone silent");
        DropCopy.withdraw(kept.orders(), checkpoint.heardNanos(), journal);
        journal.alert(AlertKind.FIX_SESSION_LOST, Alert.State.RAISED, message);
        journal.commit(journal.drain(checkpoint.lost(message)));
        LOG.warn("{}", message);
      }
      failing = false;
    }
  }

  @Override
  public void close() throws InterruptedException {
    thread.interrupt();
    thread.join(1_000);
  }
}
