package rebateadvisor.app.input.topic;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Limits how many events one router sends to be parked. Each is copied to every partition, so a
 * feed that is mostly of other symbols would otherwise slow the books in service.
 */
public final class ParkingAllowance {
  private static final long COPIES_PER_MILLI = 4;
  private static final long MAX_COPIES = 4_000_000;
  private static final Logger LOG = LoggerFactory.getLogger(ParkingAllowance.class);

  private final int partitions;
  private long copies = MAX_COPIES;
  private long newestMillis;
  private boolean warned;

  public ParkingAllowance(int partitions) {
    this.partitions = partitions;
  }

  /** It grows with Kafka timestamps, so that a backlog is allowed what it would have been live. */
  public boolean allows(long sentMillis) {
    copies =
        Math.min(MAX_COPIES, copies + COPIES_PER_MILLI * Math.max(0, sentMillis - newestMillis));
    newestMillis = Math.max(newestMillis, sentMillis);
    if (copies >= partitions) {
      copies -= partitions;
      return true;
    }
    if (!warned) {
      LOG.warn("Too many events have no book to park them all, so a new series may lose its first");
    }
    warned = true;
    return false;
  }
}
