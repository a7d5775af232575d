package rebateadvisor.app.web;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.Programs;
import rebateadvisor.app.TopicReader;

/** The real program on 127.0.0.1, which passes every notification on to a webhook here. */
final class Alertmanager implements AutoCloseable {
  private final File program = Programs.find("prometheus-alertmanager", "alertmanager");
  private final List<JsonNode> notified = new CopyOnWriteArrayList<>();
  private final int port = Programs.freePort();
  private final Path directory;
  private final HttpServer hook;
  private Process process;

  Alertmanager(Path directory) throws IOException {
    this.directory = Files.createDirectories(directory);
    hook = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    hook.createContext(
        "/",
        request -> {
          Fixtures.json(request.getRequestBody().readAllBytes())
              .get("alerts")
              .forEach(notified::add);
          request.sendResponseHeaders(200, -1);
          request.close();
        });
    hook.start();
  }

  String url() {
    return "http://127.0.0.1:" + port;
  }

  void start() throws IOException {
    Path config =
        Files.writeString(
            directory.resolve("alertmanager.yml"),
            """
            route: {receiver: hook, group_by: ['...'], group_wait: 0s, group_interval: 1s}
            receivers: [{name: hook, webhook_configs: [{url: 'http://127.0.0.1:%s/'}]}]
            """
                .formatted(hook.getAddress().getPort()));
    process =
        new ProcessBuilder(
                program.toString(),
                "--config.file=" + config,
                "--storage.path=" + directory,
                "--web.listen-address=127.0.0.1:" + port,
                "--cluster.listen-address=")
            .redirectErrorStream(true)
            .redirectOutput(directory.resolve("log").toFile())
            .start();
  }

  /** The status is firing or resolved. */
  JsonNode awaitNotice(String kind, String status) {
    return await()
        .atMost(TopicReader.PATIENCE)
        .until(
            () ->
                notified.stream()
                    .filter(
                        alert ->
                            alert.at("/labels/alertname").asText().equals(kind)
                                && alert.get("status").asText().equals(status))
                    .findFirst(),
            Optional::isPresent)
        .orElseThrow();
  }

  @Override
  public void close() throws InterruptedException {
    if (process != null) {
      process.destroyForcibly().waitFor();
    }
    hook.stop(0);
  }
}
