package rebateadvisor.app.kafka;

import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InvalidProducerEpochException;
import org.apache.kafka.common.errors.ProducerFencedException;

/** All share one transactional id, so Kafka lets only the last that was made commit. */
final class CorrectionWriter implements TopicStore.Transaction {
  private static final String TRANSACTIONAL_ID = "rebate-advisor-exclude";

  private final KafkaProducer<String, byte[]> producer;
  private boolean begun;

  CorrectionWriter(Cluster cluster) {
    producer =
        cluster
            .with("producer." + ProducerConfig.TRANSACTIONAL_ID_CONFIG, TRANSACTIONAL_ID)
            .producer();
    try {
      producer.initTransactions();
    } catch (RuntimeException e) {
      producer.close();
      throw e;
    }
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // A failed send fails the commit.
  public void send(ProducerRecord<String, byte[]> record) {
    try {
      if (!begun) {
        producer.beginTransaction();
        begun = true;
      }
      producer.send(record);
    } catch (KafkaException e) {
      throw unconfirmed(e);
    }
  }

  @Override
  public void commit() {
    try {
      if (begun) {
        producer.commitTransaction();
        begun = false;
      }
    } catch (KafkaException e) {
      throw unconfirmed(e);
    }
  }

  private static KafkaException unconfirmed(KafkaException cause) {
    for (Throwable each = cause; each != null; each = each.getCause()) {
      if (each instanceof ProducerFencedException
          || each instanceof InvalidProducerEpochException) {
        return new OvertakenException(cause);
      }
    }
    return new KafkaException(
        "the correction was not confirmed, perhaps because another began meanwhile; it is safe to"
            + " run this one again",
        cause);
  }

  @Override
  public void close() {
    producer.close();
  }
}
