package rebateadvisor.app.service;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.util.List;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.broker.EmbeddedKafka;
import rebateadvisor.app.config.ServiceConfig;

/** A service in this JVM, started and ready, with a state directory of its own. */
record RunningService(Service service, StateDirectory state) implements AutoCloseable {
  static RunningService start(EmbeddedKafka kafka, String config, Path... tables)
      throws IOException {
    return start(kafka, config, StateDirectory.claim(null), List.of(tables));
  }

  static RunningService start(
      EmbeddedKafka kafka, String config, StateDirectory state, List<Path> tables)
      throws IOException {
    Service service =
        Service.start(
            tables,
            new Service.Broker.External(kafka.bootstrap()),
            0,
            state,
            ServiceConfig.parse(config));
    RunningService running = new RunningService(service, state);
    running.awaitReady(200);
    return running;
  }

  HttpResponse<String> get(String path) throws IOException, InterruptedException {
    URI uri = URI.create("http://127.0.0.1:" + service.httpPort() + path);
    return HttpClient.newHttpClient()
        .send(HttpRequest.newBuilder(uri).build(), BodyHandlers.ofString());
  }

  void awaitReady(int status) {
    await().atMost(TopicReader.PATIENCE).until(() -> get("/ready").statusCode() == status);
  }

  @Override
  public void close() throws IOException {
    service.close();
    state.close();
  }
}
