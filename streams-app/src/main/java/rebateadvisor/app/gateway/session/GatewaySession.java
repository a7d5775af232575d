package rebateadvisor.app.gateway.session;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.gateway.DropCopy;
import rebateadvisor.app.gateway.FixFields;
import rebateadvisor.app.gateway.FixTag;
import rebateadvisor.app.gateway.MissingFillsException;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.RejectReason;
import rebateadvisor.precompute.events.Timestamps;

/**
 * One FIX session: its sequence numbers, its drop copy, and whether it can be trusted.
 *
 * <p>A session is <i>lost</i> from when its messages stop coming in sequence until they come again.
 * Meanwhile the makers' quotes are withdrawn, from the last time that the venue was heard.
 *
 * <p>Any thread may call it. It never calls QuickFIX/J, which holds locks of its own when it calls
 * here.
 */
final class GatewaySession {
  private static final Logger LOG = LoggerFactory.getLogger(GatewaySession.class);
  private static final int MAX_PENDING_RECORDS = 10_000;

  /**
   * QuickFIX/J itself gives up after 2.4 intervals, but not while messages come out of sequence.
   */
  private static final int SILENT_HEARTBEATS = 3;

  private static final Duration BEAT = Duration.ofSeconds(2);
  private static final Duration MAX_LEAD = Duration.ofMinutes(1);

  /** How long a message that renews a quote may be on its way. */
  private static final Duration IN_FLIGHT = Duration.ofSeconds(1);

  private final SessionTerms terms;
  private final SessionJournal journal;
  private final DropCopy dropCopy;
  private final Secrets secrets;
  private final SessionMetrics metrics;
  private final RejectShare rejects;
  private final Object commitLock = new Object();

  private int nextIn = 1;

  /** Runs ahead of {@link #nextIn} between applying a message and QuickFIX/J's counting it. */
  private int nextUnapplied = 1;

  private int nextOut = 1;
  private long createdMillis = System.currentTimeMillis();
  private long heardNanos;
  private long heardAtNanos = System.nanoTime();
  private boolean withdrawn = true;
  private @Nullable String alert;
  private boolean loggedOn;

  /** Whether the latest Logon had the wrong password. */
  private boolean intruded;

  private boolean inHours = true;
  private boolean advancedSinceLoss;
  private long advancedAtNanos = System.nanoTime();
  private Duration heartbeat;
  private @Nullable SessionCheckpoint drained;
  private volatile @Nullable RuntimeException failure;

  GatewaySession(
      SessionTerms terms, SessionJournal journal, Secrets secrets, SessionMetrics metrics) {
    this.terms = terms;
    this.journal = journal;
    this.secrets = secrets;
    this.metrics = metrics;
    heartbeat = terms.heartbeat();
    SessionJournal.Kept kept = journal.open();
    dropCopy = new DropCopy(terms.dialect(), kept.orders(), kept.reports(), journal);
    SessionCheckpoint checkpoint = kept.checkpoint();
    rejects =
        new RejectShare(checkpoint != null && Boolean.TRUE.equals(checkpoint.notUnderstood()));
    if (checkpoint != null) {
      nextIn = checkpoint.nextIn();
      nextUnapplied = nextIn;
      nextOut = checkpoint.nextOut();
      createdMillis = checkpoint.createdMillis();
      heardNanos = checkpoint.heardNanos();
      withdrawn = checkpoint.withdrawn();
      alert = checkpoint.alert();
      lose("the gateway ended without logging out");
      if (!terms.venueResends()) {
        dropCopy.forget();
      }
    }
  }

  SessionTerms terms() {
    return terms;
  }

  /** Takes the application message that is next in sequence. */
  void receive(String raw) {
    boolean full;
    synchronized (this) {
      recover();
      DropCopy.Message standard = dropCopy.standard(FixFields.parse(raw));
      FixFields message = standard.fields();
      try {
        if (message.eventNanos()
            > TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis() + MAX_LEAD.toMillis())) {
          // Believed, it would hold back the stamps of all her later quotes.
          throw new BadEventException(
              RejectReason.FUTURE,
              "its time must be at most a minute ahead of the clock, but is "
                  + Timestamps.format(message.eventNanos()));
        }
        DropCopy.Effect effect = dropCopy.apply(standard);
        metrics.count(effect);
        judge(effect, "");
        heard(message);
      } catch (MissingFillsException missing) {
        reject(raw, RejectReason.BAD_VALUE, String.valueOf(missing.getMessage()));
        heard(message);
      } catch (BadEventException unreadable) {
        reject(raw, unreadable.reason(), String.valueOf(unreadable.getMessage()));
        heard(message);
        dropCopy.distrust(standard, heardNanos);
      } catch (RuntimeException bug) {
        // It may be half applied, so nothing more may be committed.
        failure = bug;
        throw bug;
      }
      nextUnapplied = nextIn + 1;
      full = journal.pendingRecords() > MAX_PENDING_RECORDS;
    }
    if (full) {
      commit();
    }
  }

  /** A heartbeat or logout in sequence shows that nothing else happened up to its time. */
  synchronized void receiveAdmin(FixFields message) {
    if (message.is(FixTag.MSG_TYPE, "0", "1", "5")
        && message.is(FixTag.MSG_SEQ_NUM, Integer.toString(nextIn))) {
      heard(message);
    } else if (message.is(FixTag.MSG_TYPE, "A")) {
      String seconds = message.find(FixTag.HEART_BT_INT);
      if (seconds != null && seconds.matches("0*[1-9]\\d{0,5}")) {
        heartbeat = Duration.ofSeconds(Long.parseLong(seconds));
        advancedAtNanos = System.nanoTime();
      }
    } else if (message.is(FixTag.MSG_TYPE, "4") && !message.is(FixTag.GAP_FILL_FLAG, "Y")) {
      loseForGood("the venue skipped messages with a SequenceReset");
    }
  }

  private void heard(FixFields message) {
    try {
      long nowNanos = TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis());
      heardNanos = Math.max(heardNanos, Math.min(message.eventNanos(), nowNanos));
      heardAtNanos = System.nanoTime();
    } catch (BadEventException noTime) {
      LOG.debug("{}: message {} has no time", terms.name(), nextIn);
    }
  }

  /**
   * QuickFIX/J is passing over a message that broke the session's rules, and might have said
   * anything.
   */
  synchronized void refused(String sessionReject) {
    reject(
        sessionReject,
        RejectReason.BAD_VALUE,
        "the FIX session refused the message; this is its Reject");
    loseForGood("a message was refused unread");
  }

  private void reject(String raw, RejectReason reason, String detail) {
    journal.reject(secrets.hideFields(raw), nextIn, reason, secrets.hide(detail));
    judge(DropCopy.Effect.REJECTED, secrets.hide(detail));
    if (metrics.countRejected()) {
      LOG.warn(
          "{}: message {} cannot be read: {}. It is in {}, as later ones will be",
          terms.name(),
          nextIn,
          secrets.hide(detail),
          Topics.REJECTS);
    }
  }

  private void judge(DropCopy.Effect effect, String cause) {
    if (rejects.add(effect)) {
      metrics.count(
          journal.alert(
              AlertKind.FIX_NOT_UNDERSTOOD,
              rejects.isHigh() ? Alert.State.RAISED : Alert.State.CLEARED,
              rejects.isHigh()
                  ? "Most messages of FIX session %s cannot be read, so its makers' quotes and fills are missing. They are in %s; of the last, %s"
                      .formatted(terms.name(), Topics.REJECTS, cause)
                  : "The messages of FIX session " + terms.name() + " are read again"));
    }
  }

  /**
   * Sees each message as it arrives. QuickFIX/J lets a Logon use up or reset the sequence numbers
   * before its password is checked, which would let a stranger make the gateway miss reports.
   */
  void screen(String raw) {
    if (raw.contains("\u000135=A\u0001")) {
      boolean admitted = terms.admits(FixFields.parse(raw));
      synchronized (this) {
        intruded = !admitted && !loggedOn;
      }
    }
  }

  synchronized void loggedOn() {
    loggedOn = true;
    advancedAtNanos = System.nanoTime();
    if (advancedSinceLoss) {
      recover();
    }
  }

  synchronized void loggedOut(String cause) {
    loggedOn = false;
    lose(cause);
  }

  synchronized void lose(String cause) {
    advancedSinceLoss = false;
    if (!withdrawn) {
      withdrawn = true;
      dropCopy.withdraw(heardNanos);
      if (!terms.venueResends()) {
        dropCopy.forget();
      }
      raise(cause);
    }
  }

  private void loseForGood(String cause) {
    lose(cause);
    dropCopy.forget();
  }

  private void recover() {
    if (withdrawn) {
      withdrawn = false;
      dropCopy.restore();
      clear();
      LOG.info("{}: in sequence from message {}", terms.name(), nextIn);
    }
  }

  /** Notices silence, quotes whose time is up, and the start and end of the session's hours. */
  synchronized void watch(boolean nowInHours) {
    if (!withdrawn) {
      // By the venue's clock, so that a backlog of its messages ends nothing early.
      dropCopy.expire(heardNanos + (System.nanoTime() - heardAtNanos) - IN_FLIGHT.toNanos());
    }
    inHours = nowInHours;
    if (!inHours) {
      advancedAtNanos = System.nanoTime();
      clear();
    } else if (System.nanoTime() - advancedAtNanos > heartbeat.toNanos() * SILENT_HEARTBEATS) {
      String cause =
          "no message has come in sequence for " + SILENT_HEARTBEATS + " heartbeat intervals";
      lose(cause);
      raise(cause);
    }
  }

  private void raise(String cause) {
    if (alert == null && inHours) {
      alert = SessionCheckpoint.lossMessage(terms.name(), cause);
      LOG.warn("{}", alert);
      tell(Alert.State.RAISED, alert);
    }
  }

  private void clear() {
    if (alert != null) {
      tell(
          Alert.State.CLEARED,
          "FIX session " + terms.name() + (inHours ? " is back" : " is outside its hours"));
      alert = null;
    }
  }

  private void tell(Alert.State state, String message) {
    metrics.count(journal.alert(AlertKind.FIX_SESSION_LOST, state, message));
  }

  /** Returns once Kafka has everything received so far. After one failure it always throws. */
  void commit() {
    synchronized (commitLock) {
      List<ProducerRecord<String, byte[]>> batch;
      synchronized (this) {
        RuntimeException failed = failure;
        if (failed != null) {
          throw new KafkaException("FIX session " + terms.name() + " has stopped", failed);
        }
        long beat = withdrawn ? 0 : System.nanoTime() / BEAT.toNanos();
        SessionCheckpoint checkpoint =
            new SessionCheckpoint(
                nextUnapplied,
                nextOut,
                createdMillis,
                heardNanos,
                withdrawn,
                alert,
                beat,
                rejects.isHigh());
        if (journal.pendingRecords() == 0 && checkpoint.equals(drained)) {
          return;
        }
        drained = checkpoint;
        batch = journal.drain(checkpoint);
      }
      try {
        metrics.timeCommit(() -> journal.commit(batch));
      } catch (RuntimeException e) {
        failure = e;
        throw e;
      }
    }
  }

  synchronized int nextIn() {
    return nextIn;
  }

  synchronized void setNextIn(int next) {
    if (intruded) {
      return;
    }
    nextIn = next;
    nextUnapplied = next;
    advancedSinceLoss = true;
    advancedAtNanos = System.nanoTime();
    if (loggedOn) {
      recover();
    }
  }

  synchronized int nextOut() {
    return nextOut;
  }

  synchronized void setNextOut(int next) {
    nextOut = next;
  }

  synchronized long createdMillis() {
    return createdMillis;
  }

  /** What was missed under the old numbers can no longer be asked for. */
  synchronized void resetSequence() {
    if (intruded) {
      return;
    }
    loseForGood("its sequence numbers were reset");
    nextIn = 1;
    nextUnapplied = 1;
    nextOut = 1;
    createdMillis = System.currentTimeMillis();
  }

  synchronized boolean inSequence() {
    return !withdrawn;
  }

  boolean waitsForKafka() {
    return journal.isStalled();
  }

  synchronized boolean stands(AlertKind kind) {
    return (kind == AlertKind.FIX_SESSION_LOST && alert != null)
        || (kind == AlertKind.FIX_NOT_UNDERSTOOD && rejects.isHigh());
  }

  synchronized int restingOrders() {
    return dropCopy.restingOrders();
  }
}
