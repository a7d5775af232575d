package rebateadvisor.app.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import rebateadvisor.solver.model.InvalidInputException;

/** Every server here listens on 127.0.0.1. */
class AccessTest {
  private static final String TOKEN = "0123456789:abcdef";
  private static final List<String> PRIVATE_PATHS =
      List.of("/", "/metrics", "/api/status", "/api/makers", "/api/openapi.json", "/assets/app.js");

  @Test
  void anotherAddressNeedsAToken() {
    for (String none : new String[] {null, "", " \n"}) {
      assertThatThrownBy(() -> HttpAccess.of("0.0.0.0", 0, none))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("REBATE_HTTP_TOKEN");
    }
    assertThat(HttpAccess.of("0.0.0.0", 0, TOKEN).acceptsCredentials(null)).isFalse();
    assertThatThrownBy(() -> HttpAccess.of("0.0.0.0", 0, "hunter2"))
        .hasMessageContaining("16 to 1024")
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void withATokenOnlyTheProbesAreOpen() throws Exception {
    try (Site site = new Site(HttpAccess.of("127.0.0.1", 0, TOKEN + "\n"))) {
      assertThat(site.get("/health").statusCode()).isEqualTo(200);
      assertThat(site.get("/ready").statusCode()).isEqualTo(200);
      assertThat(site.get("/nothing").statusCode()).isEqualTo(401);
      for (String path : PRIVATE_PATHS) {
        HttpResponse<String> refused = site.get(path);
        assertThat(refused.statusCode()).as(path).isEqualTo(401);
        assertThat(refused.headers().firstValue("WWW-Authenticate").orElseThrow())
            .startsWith("Basic");
        for (String right : List.of("Bearer " + TOKEN, basic("anyone:" + TOKEN))) {
          assertThat(site.get(path, "Authorization", right).statusCode()).as(path).isEqualTo(200);
        }
        for (String wrong :
            List.of(
                "Bearer",
                TOKEN,
                "Bearer " + TOKEN + "0",
                "Bearer 0123456789",
                "Basic !",
                basic(TOKEN + ":"),
                "Bearer " + TOKEN.toUpperCase(Locale.ROOT))) {
          assertThat(site.get(path, "Authorization", wrong).statusCode()).as(wrong).isEqualTo(401);
        }
      }
      assertThat(status(site, "/metrics", "advisor.example\r\nAuthorization: Bearer " + TOKEN))
          .isEqualTo("200");
    }
  }

  @Test
  void withoutATokenOnlyLoopbackNamesAreAnswered() throws Exception {
    try (Site site = new Site(HttpAccess.loopback(0))) {
      for (String path : PRIVATE_PATHS) {
        for (String own : List.of("localhost:9000", "127.0.0.1", "[::1]:8080")) {
          assertThat(status(site, path, own)).as(own).isEqualTo("200");
        }
        for (String foreign :
            List.of("other.example", "127.0.0.1.other.example", "localhost.example:80")) {
          assertThat(status(site, path, foreign)).as(foreign).isEqualTo("403");
        }
      }
      assertThat(status(site, "/health", "other.example")).isEqualTo("200");
    }
  }

  @Test
  void onlyTheDashboardsOwnFilesAreServedAndUnderAPolicy() throws Exception {
    try (Site site = new Site(HttpAccess.loopback(0))) {
      assertThat(site.get("/").headers().firstValue("Content-Security-Policy").orElseThrow())
          .startsWith("default-src 'none'")
          .doesNotContain("unsafe");
      assertThat(site.get("/assets/missing.js").statusCode()).isEqualTo(404);
      assertThat(site.get("/assets/..%2Fsimplelogger.properties").statusCode()).isIn(400, 404);
    }
  }

  private static String basic(String pair) {
    return "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8));
  }

  /** Java's HTTP client will not set the Host header. */
  private static String status(Site site, String path, String host) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), site.server.port())) {
      String request =
          "GET " + path + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n";
      socket.getOutputStream().write(request.getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8).substring(9, 12);
    }
  }
}
