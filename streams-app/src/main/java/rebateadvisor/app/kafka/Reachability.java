package rebateadvisor.app.kafka;

import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Asks the cluster every second whether it is there. Kafka Streams reports itself running even when
 * it is not.
 */
public final class Reachability implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Reachability.class);
  private static final int TIMEOUT_MILLIS = 3_000;

  private final Cluster cluster;
  private final Admin admin;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "kafka-reachability"));
  private volatile boolean reachable = true;

  @SuppressWarnings("FutureReturnValueIgnored") // The check handles its own failures.
  public Reachability(Cluster cluster) {
    this.cluster = cluster;
    admin = cluster.admin();
    timer.scheduleWithFixedDelay(this::check, 0, 1, TimeUnit.SECONDS);
  }

  public boolean reachable() {
    return reachable;
  }

  private void check() {
    try {
      cluster.await(
          admin.describeCluster(new DescribeClusterOptions().timeoutMs(TIMEOUT_MILLIS)).nodes(),
          "find a broker");
      if (!reachable) {
        LOG.info("Kafka at {} is back", cluster.bootstrap());
      }
      reachable = true;
    } catch (KafkaException e) {
      if (reachable && !timer.isShutdown()) {
        LOG.warn("Kafka at {} does not answer; retrying", cluster.bootstrap());
      }
      reachable = false;
    }
  }

  @Override
  public void close() {
    timer.shutdownNow();
    admin.close(Duration.ZERO);
  }
}
