package rebateadvisor.app.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.InputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.state.Json;

/** Asks a server on 127.0.0.1 with one token, or with none if that is null. */
record Caller(int port, String token) {
  static final String OPERATORS_TOKEN = "0123456789abcdef";
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** Issues a token with the command. */
  static String issue(Path config, String... whose) {
    Cli issued =
        Cli.run(
            Stream.concat(Stream.of("tokens", "issue", "--config=" + config), Stream.of(whose))
                .toArray());
    assertThat(issued.exitCode()).as(issued.err()).isZero();
    return issued.out().strip();
  }

  static String encode(String text) {
    return URLEncoder.encode(text, UTF_8);
  }

  String id() {
    return token.split("_", -1)[1];
  }

  HttpResponse<InputStream> open(String method, String path) throws Exception {
    return CLIENT.send(request(method, path), HttpResponse.BodyHandlers.ofInputStream());
  }

  HttpResponse<String> get(String path) throws Exception {
    return CLIENT.send(request("GET", path), HttpResponse.BodyHandlers.ofString());
  }

  /** The headers are names and values in turn. */
  HttpResponse<String> send(String method, String path, String json, String... headers)
      throws Exception {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(request(method, path), (name, value) -> true)
            .method(method, HttpRequest.BodyPublishers.ofString(json))
            .header("Content-Type", "application/json");
    for (int at = 0; at < headers.length; at += 2) {
      request.setHeader(headers[at], headers[at + 1]);
    }
    return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  int act(String id, String action, String text) throws Exception {
    return send(
            "POST",
            "/api/cases/" + id,
            new String(
                Json.write(Map.of("action", action, "text", text, "outcome", "warning")), UTF_8))
        .statusCode();
  }

  /** Asks again while the answer is being worked out. */
  HttpResponse<String> answer(String path) {
    return await()
        .atMost(TopicReader.PATIENCE)
        .until(() -> get(path), response -> response.statusCode() != 202);
  }

  JsonNode json(String path) {
    HttpResponse<String> response = answer(path);
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return Fixtures.json(response.body().getBytes(UTF_8));
  }

  EventReader stream(String query) throws Exception {
    HttpResponse<InputStream> response =
        await()
            .atMost(TopicReader.PATIENCE)
            .until(() -> open("GET", "/api/firm/advice" + query), got -> got.statusCode() != 503);
    assertThat(response.statusCode()).isEqualTo(200);
    return new EventReader(response.body());
  }

  private HttpRequest request(String method, String path) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
            .method(method, HttpRequest.BodyPublishers.noBody());
    return (token == null ? request : request.header("Authorization", "Bearer " + token)).build();
  }
}
