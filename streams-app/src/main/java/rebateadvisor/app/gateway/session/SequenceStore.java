package rebateadvisor.app.gateway.session;

import java.io.IOException;
import java.util.Collection;
import java.util.Date;
import org.apache.kafka.common.KafkaException;
import quickfix.MessageStore;

/**
 * QuickFIX/J's store, kept in Kafka. QuickFIX/J counts each message before it sends it, and
 * counting commits, so the venue hears nothing from us until Kafka has all that it sent before.
 */
record SequenceStore(GatewaySession session) implements MessageStore {
  @Override
  public void incrNextSenderMsgSeqNum() throws IOException {
    setNextSenderMsgSeqNum(session.nextOut() + 1);
  }

  @Override
  public void setNextSenderMsgSeqNum(int next) throws IOException {
    session.setNextOut(next);
    try {
      session.commit();
    } catch (KafkaException e) {
      throw new IOException(e);
    }
  }

  @Override
  public int getNextSenderMsgSeqNum() {
    return session.nextOut();
  }

  @Override
  public int getNextTargetMsgSeqNum() {
    return session.nextIn();
  }

  @Override
  public void setNextTargetMsgSeqNum(int next) {
    session.setNextIn(next);
  }

  @Override
  public void incrNextTargetMsgSeqNum() {
    session.setNextIn(session.nextIn() + 1);
  }

  @Override
  @SuppressWarnings("JavaUtilDate") // The interface's own type.
  public Date getCreationTime() {
    return new Date(session.createdMillis());
  }

  @Override
  public void reset() {
    session.resetSequence();
  }

  @Override
  public boolean set(int sequence, String message) {
    // Only session messages are sent, and a resend fills their gap.
    return true;
  }

  @Override
  public void get(int first, int last, Collection<String> messages) {
    // None is kept.
  }

  @Override
  public void refresh() {
    // Nobody else can write to this session.
  }
}
