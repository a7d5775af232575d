package rebateadvisor.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import rebateadvisor.app.cli.Cli;

/** One of three Kafka nodes, each a broker and a controller in a process of its own. */
record BrokerProcess(Process process, int port) implements AutoCloseable {
  private static final int NODES = 3;

  /** A node's id is its place in the list. */
  static List<BrokerProcess> startThree(Path directory, Teardown teardown) throws Exception {
    List<Integer> ports = freePorts(2 * NODES);
    String voters =
        IntStream.range(0, NODES)
            .mapToObj(id -> id + "@127.0.0.1:" + ports.get(NODES + id))
            .collect(joining(","));
    List<BrokerProcess> nodes = new ArrayList<>();
    for (int id = 0; id < NODES; id++) {
      Path home = Files.createDirectories(directory.resolve("broker" + id));
      String logs = home.resolve("data").toString();
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
          .setNodeId(id)
          .setClusterId("dGhyZWUtYnJva2Vycy1JVA")
          .addDirectory(logs)
          .setMetadataLogDirectory(logs)
          .setControllerListenerName("CONTROLLER")
          .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
          .run();
      String settings =
          """
          process.roles=broker,controller
          node.id=%d
          listeners=PLAINTEXT://127.0.0.1:%d,CONTROLLER://127.0.0.1:%d
          controller.listener.names=CONTROLLER
          controller.quorum.voters=%s
          log.dirs=%s
          default.replication.factor=3
          min.insync.replicas=2
          offsets.topic.num.partitions=3
          transaction.state.log.num.partitions=3
          group.initial.rebalance.delay.ms=0
          transaction.abort.timed.out.transaction.cleanup.interval.ms=1000
          log.cleaner.dedupe.buffer.size=16777216
          """
              .formatted(id, ports.get(id), ports.get(NODES + id), voters, logs);
      List<String> words = Cli.javaWords();
      Collections.addAll(
          words,
          "-Xmx512m",
          "kafka.Kafka",
          Files.writeString(home.resolve("server.properties"), settings).toString());
      Process process =
          new ProcessBuilder(words)
              .redirectErrorStream(true)
              .redirectOutput(home.resolve("log").toFile())
              .start();
      nodes.add(teardown.add(new BrokerProcess(process, ports.get(id))));
    }
    return nodes;
  }

  static List<Integer> freePorts(int count) throws IOException {
    List<Integer> ports = new ArrayList<>();
    try (Teardown sockets = new Teardown()) {
      while (ports.size() < count) {
        ports.add(
            sockets.add(new ServerSocket(0, 1, InetAddress.getLoopbackAddress())).getLocalPort());
      }
    }
    return ports;
  }

  String address() {
    return "127.0.0.1:" + port;
  }

  /** Sends SIGKILL. */
  void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
  }
}
