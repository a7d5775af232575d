package rebateadvisor.app.kafka;

import java.time.Duration;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Knows whether the cluster answered its last check. Kafka Streams reports itself running even when
 * it does not.
 */
public final class Reachability implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Reachability.class);
  private static final int TIMEOUT_MILLIS = 3_000;

  private final Cluster cluster;
  private final Admin admin;

  private volatile boolean reachable = true;

  public Reachability(Cluster cluster) {
    this.cluster = cluster;
    admin = cluster.admin();
  }

  public boolean reachable() {
    return reachable;
  }

  public void check() {
    try {
      cluster.await(
          admin.describeCluster(new DescribeClusterOptions().timeoutMs(TIMEOUT_MILLIS)).nodes(),
          "find a broker");
      if (!reachable) {
        LOG.info("Kafka at {} is back", cluster.bootstrap());
      }
      reachable = true;
    } catch (KafkaException e) {
      if (reachable && !Thread.currentThread().isInterrupted()) {
        LOG.warn("Kafka at {} does not answer; retrying", cluster.bootstrap());
      }
      reachable = false;
    }
  }

  @Override
  public void close() {

    admin.close(Duration.ZERO);
  }
}
