package rebateadvisor.app.broker;

import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BooleanSupplier;
import kafka.server.BrokerServer;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.server.Server;
import kafka.server.SharedServer;
import kafka.server.StandardFaultHandlerFactory;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.BrokerIdNotRegisteredException;
import org.apache.kafka.common.message.RequestHeaderData;
import org.apache.kafka.common.security.auth.KafkaPrincipal;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.controller.ControllerRequestContext;
import org.apache.kafka.metadata.bootstrap.BootstrapMetadata;
import org.apache.kafka.metadata.properties.MetaPropertiesEnsemble;
import org.apache.kafka.raft.QuorumConfig;
import org.apache.kafka.server.ServerSocketFactory;
import org.slf4j.LoggerFactory;
import scala.Tuple2;

/**
 * Kafka's controller and broker, started as {@link KafkaRaftServer} starts them, but with the last
 * run's broker unregistered in between.
 *
 * <p>Otherwise the new broker coordinates transactions under the old registration, before it can
 * reach itself. When that registration lapses no partition has a leader, and Kafka 4.4 takes them
 * for deleted: it records the transactions in hand as complete, and never writes their markers.
 */
final class SingleNode implements AutoCloseable {
  private static final long CONTROLLER_TIMEOUT_MILLIS = 120_000;

  private final ControllerServer controller;
  private final BrokerServer broker;

  private SingleNode(KafkaConfig config) {
    Tuple2<MetaPropertiesEnsemble, BootstrapMetadata> stored =
        KafkaRaftServer.initializeLogDirs(
            config, LoggerFactory.getLogger(KafkaRaftServer.class), "");
    SharedServer shared =
        new SharedServer(
            config,
            stored._1(),
            Time.SYSTEM,
            Server.initializeMetrics(config, Time.SYSTEM, stored._1().clusterId().orElseThrow()),
            CompletableFuture.completedFuture(
                QuorumConfig.parseVoterConnections(config.quorumConfig().voters())),
            List.of(),
            new StandardFaultHandlerFactory(),
            ServerSocketFactory.INSTANCE);
    broker = new BrokerServer(shared);
    controller = new ControllerServer(shared, KafkaRaftServer.configSchema(), stored._2());
  }

  static SingleNode start(KafkaConfig config) {
    SingleNode node = new SingleNode(config);
    try {
      node.controller.startup();
      node.unregister(config.nodeId());
      node.broker.startup();
      return node;
    } catch (RuntimeException e) {
      node.close();
      throw e;
    }
  }

  /** Safe, because the controller holds the directory's lock: no other broker can be using it. */
  private void unregister(int brokerId) {
    await(() -> controller.controller().isActive());
    try {
      var context =
          new ControllerRequestContext(
              new RequestHeaderData(), KafkaPrincipal.ANONYMOUS, OptionalLong.empty());
      controller.controller().unregisterBroker(context, brokerId).join();
    } catch (CompletionException e) {
      if (!(e.getCause() instanceof BrokerIdNotRegisteredException)) {
        throw e;
      }
    }
    // The broker's first view of the cluster comes from the loader that fills this cache.
    await(
        () ->
            !controller.metadataCache().currentImage().isEmpty()
                && controller.metadataCache().currentImage().cluster().broker(brokerId) == null);
  }

  private static void await(BooleanSupplier condition) {
    long startMillis = Time.SYSTEM.hiResClockMs();
    while (!condition.getAsBoolean()) {
      if (Time.SYSTEM.hiResClockMs() - startMillis > CONTROLLER_TIMEOUT_MILLIS) {
        throw new KafkaException("the embedded broker's controller did not start");
      }
      Time.SYSTEM.sleep(10);
    }
  }

  @Override
  public void close() {
    broker.shutdown();
    controller.shutdown();
    broker.awaitShutdown();
    controller.awaitShutdown();
  }
}
