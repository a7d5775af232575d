package rebateadvisor.app.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import org.apache.kafka.common.requests.TransactionResult;
import org.apache.kafka.common.requests.WriteTxnMarkersRequest.TxnMarkerEntry;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * A real single-node Kafka broker in this process, on 127.0.0.1 only. Its topics last as long as
 * its directory.
 */
public final class EmbeddedKafka implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EmbeddedKafka.class);
  private static final String HOST = "127.0.0.1";
  private static final String CONTROLLER = "CONTROLLER";
  private static final int NODE_ID = 1;

  /** Fixed, so that a directory formatted by an earlier start is accepted. */
  private static final String CLUSTER_ID = "cmViYXRlLWFkdmlzb3IhIQ";

  private final SingleNode server;
  private final int port;

  private EmbeddedKafka(SingleNode server, int port) {
    this.server = server;
    this.port = port;
  }

  /** Starts the broker; port 0 takes any free port. */
  public static EmbeddedKafka start(int port, Path directory) throws IOException {
    return start(port, directory, Map.of());
  }

  /** Starts the broker with these of its settings added or replaced. */
  public static EmbeddedKafka start(int port, Path directory, Map<String, String> overrides)
      throws IOException {
    int brokerPort;
    int controllerPort;
    try (ServerSocket broker = bind(port);
        ServerSocket controller = bind(0)) {
      brokerPort = broker.getLocalPort();
      controllerPort = controller.getLocalPort();
    }
    String logs = Files.createDirectories(directory).toAbsolutePath().toString();
    if (logs.contains(",")) {
      throw new InvalidInputException(
          "the embedded broker's directory must have no comma in its path, but is " + logs);
    }
    format(logs);
    Properties settings = settings(brokerPort, controllerPort, logs);
    settings.putAll(overrides);
    List<TxnMarkerEntry> missing = HangingTransactions.missingMarkers(directory);
    EmbeddedKafka kafka =
        new EmbeddedKafka(SingleNode.start(KafkaConfig.fromProps(settings, false)), brokerPort);
    try {
      kafka.write(missing);
      return kafka;
    } catch (IOException | RuntimeException e) {
      kafka.close();
      throw e;
    }
  }

  private void write(List<TxnMarkerEntry> markers) throws IOException {
    for (TxnMarkerEntry marker : markers) {
      MarkerWriter.write(HOST, port, marker);
      LOG.warn(
          "{} the transaction of producer {} that an earlier run left open in {}, as was decided"
              + " then",
          marker.transactionResult() == TransactionResult.COMMIT ? "Committed" : "Aborted",
          marker.producerId(),
          marker.partitions());
    }
  }

  public int port() {
    return port;
  }

  public String bootstrap() {
    return HOST + ":" + port;
  }

  @Override
  public void close() {
    server.close();
  }

  private static ServerSocket bind(int port) throws IOException {
    try {
      return new ServerSocket(port, 1, InetAddress.getAllByName(HOST)[0]);
    } catch (IOException e) {
      throw new IOException("the embedded broker cannot listen on " + HOST + ":" + port, e);
    }
  }

  private static void format(String logs) throws IOException {
    try {
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
          .setNodeId(NODE_ID)
          .setClusterId(CLUSTER_ID)
          .addDirectory(logs)
          .setMetadataLogDirectory(logs)
          .setControllerListenerName(CONTROLLER)
          .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
          .setIgnoreFormatted(true)
          .run();
    } catch (Exception e) {
      throw new IOException("cannot prepare " + logs + " for the embedded broker", e);
    }
  }

  private static Properties settings(int brokerPort, int controllerPort, String logs) {
    String listener = "PLAINTEXT://" + HOST + ":" + brokerPort;
    Properties settings = new Properties();
    settings.setProperty("process.roles", "broker,controller");
    settings.setProperty("node.id", Integer.toString(NODE_ID));
    settings.setProperty(
        "listeners", listener + "," + CONTROLLER + "://" + HOST + ":" + controllerPort);
    settings.setProperty("advertised.listeners", listener);
    settings.setProperty("controller.listener.names", CONTROLLER);
    settings.setProperty("controller.quorum.voters", NODE_ID + "@" + HOST + ":" + controllerPort);
    settings.setProperty("log.dirs", logs);
    settings.setProperty("group.initial.rebalance.delay.ms", "0");
    settings.setProperty("log.cleaner.dedupe.buffer.size", Integer.toString(16 << 20));
    // With no peers there is nothing to hand over, and so nothing to wait for.
    settings.setProperty("controlled.shutdown.enable", "false");
    // Nor is there anyone to take over from a paused broker, and fencing it can lose markers.
    settings.setProperty("broker.session.timeout.ms", Integer.toString(Integer.MAX_VALUE));
    for (String single :
        List.of(
            "offsets.topic.num.partitions",
            "offsets.topic.replication.factor",
            "transaction.state.log.num.partitions",
            "transaction.state.log.replication.factor",
            "transaction.state.log.min.isr")) {
      settings.setProperty(single, "1");
    }
    return settings;
  }
}
