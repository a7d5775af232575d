package rebateadvisor.app.kafka;

import org.apache.kafka.common.KafkaException;

/** A correction was not written, because another began meanwhile. It can be made again. */
public final class OvertakenException extends KafkaException {
  private static final long serialVersionUID = 1;

  OvertakenException(KafkaException cause) {
    super(
        "the correction was not confirmed, because another began meanwhile; it is safe to run this"
            + " one again",
        cause);
  }
}
