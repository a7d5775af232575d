package rebateadvisor.app.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.config.ServiceConfig;

/** What each role may read and write, on a real server. */
class RolesTest {
  private static final String SECRET = "an analyst's suspicion <script>";
  private static final List<String> STAFF = List.of("viewer", "analyst", "approver");

  @TempDir Path directory;
  private final Map<String, Caller> callers = new LinkedHashMap<>();
  private Path config;
  private Site site;
  private Caller analyst;

  @BeforeEach
  void start() throws Exception {
    config =
        Files.writeString(
            directory.resolve("service.yaml"),
            "{http: {firm_tokens: '%s'}, ledger: {firms: {ALPHA: {makers: [MM1]}, BETA: {makers: [MM2]}}}}"
                .formatted(directory.resolve("tokens.json")));
    site =
        new Site(
            HttpAccess.of("127.0.0.1", 0, Caller.OPERATORS_TOKEN),
            ServiceConfig.read(config),
            Site::noCluster);
    int port = site.server.port();
    callers.put("nobody", new Caller(port, null));
    callers.put("operators", new Caller(port, Caller.OPERATORS_TOKEN));
    for (String firm : List.of("ALPHA", "BETA")) {
      callers.put(firm, new Caller(port, Caller.issue(config, "--firm=" + firm)));
    }
    for (String role : STAFF) {
      callers.put(
          role, new Caller(port, Caller.issue(config, "--user=the " + role, "--role=" + role)));
    }
    analyst = callers.get("analyst");
    assertThat(
            analyst
                .send(
                    "POST",
                    "/api/cases",
                    "{\"subject\": \"MM1\", \"text\": \"%s\"}".formatted(SECRET))
                .body())
        .contains("\"subject\":\"ALPHA\"");
  }

  @AfterEach
  void stop() {
    site.close();
  }

  @Test
  void everyRouteOpensOnlyToThoseItIsFor() throws Exception {
    assertThat(analyst.act("1", "hold", SECRET)).isEqualTo(200);
    for (String route : Set.copyOf(site.server.paths())) {
      String path = route.replace("{id}", "1").replace("{name}", "app.js");
      for (String who : callers.keySet()) {
        for (boolean bySession : new boolean[] {false, true}) {
          Caller caller = bySession ? callers.get("nobody") : callers.get(who);
          String[] headers =
              bySession && !who.equals("nobody")
                  ? new String[] {"Cookie", cookieOf(callers.get(who))}
                  : new String[0];
          for (String method : List.of("GET", "POST", "PUT", "PATCH", "DELETE")) {
            int written = site.terms.ofCases(0).size();
            HttpResponse<String> answer =
                caller.send(
                    method,
                    path + "?book=none",
                    "{\"action\": \"note\", \"subject\": \"BETA\", \"text\": \"x\"}",
                    headers);
            String asked = "%s %s as %s".formatted(method, path, who);
            assertThat(site.terms.ofCases(written))
                .as(asked)
                .hasSize(
                    method.equals("POST")
                            && path.matches("/api/cases(/1)?")
                            && who.matches("analyst|approver")
                        ? 1
                        : 0);
            if (method.equals("GET")) {
              assertThat(answer.statusCode() != 401 && answer.statusCode() != 403)
                  .as(asked)
                  .isEqualTo(mayRead(who, path));
            }
            if (!mayRead(who, "/api/cases")) {
              assertThat(answer.body()).as(asked).doesNotContain("suspicion", "the analyst");
            }
          }
        }
      }
    }
    assertThat(callers.get("ALPHA").json("/api/firm").get("pay_held").asBoolean()).isTrue();
    assertThat(callers.get("BETA").json("/api/firm").get("pay_held").asBoolean()).isFalse();
  }

  private static boolean mayRead(String who, String path) {
    if (path.matches("/health|/ready")) {
      return true;
    }
    boolean shared = path.matches("/|/assets/.*|/api/openapi.json");
    return !who.equals("nobody")
        && (shared || path.startsWith("/api/firm") == who.matches("ALPHA|BETA"));
  }

  private final Map<Caller, String> cookies = new HashMap<>();

  private String cookieOf(Caller caller) throws Exception {
    if (!cookies.containsKey(caller)) {
      String header =
          callers
              .get("nobody")
              .send("POST", "/api/session", "{\"token\": \"%s\"}".formatted(caller.token()))
              .headers()
              .firstValue("Set-Cookie")
              .orElseThrow();
      assertThat(header).contains("HttpOnly", "SameSite=Strict").doesNotContain(caller.token());
      cookies.put(caller, header.substring(0, header.indexOf(';')));
    }
    return cookies.get(caller);
  }

  @Test
  void aForfeitNeedsAHoldAReasonAndAnotherApprover() throws Exception {
    Caller approver = callers.get("approver");
    assertThat(approver.act("1", "forfeit", "why")).isEqualTo(409);
    assertThat(approver.act("1", "hold", " ")).isEqualTo(400);
    assertThat(approver.act("1", "hold", "why")).isEqualTo(200);
    assertThat(approver.act("1", "approve", "")).isEqualTo(409);
    assertThat(approver.act("1", "forfeit", "why")).isEqualTo(200);
    assertThat(approver.act("1", "approve", "")).isEqualTo(403);
    assertThat(
            new Caller(
                    approver.port(), Caller.issue(config, "--user=the approver", "--role=approver"))
                .act("1", "approve", ""))
        .as("a second token")
        .isEqualTo(403);
    assertThat(analyst.act("1", "approve", "")).isEqualTo(403);
    assertThat(
            new Caller(approver.port(), Caller.issue(config, "--user=other", "--role=approver"))
                .act("1", "approve", ""))
        .isEqualTo(200);
    assertThat(analyst.act("1", "release", "why")).isEqualTo(409);
    assertThat(analyst.act("7", "note", "why")).isEqualTo(404);
    assertThat(analyst.get("/api/cases/1/export").body())
        .contains("forfeited", "&lt;script&gt;")
        .doesNotContain("<script>");
  }

  @Test
  void writesAreBoundedAndOnlyFromThisSite() throws Exception {
    Caller browser = callers.get("nobody");
    String note = "{\"action\": \"note\", \"text\": \"%s\"}";
    String cookie = cookieOf(analyst);
    for (List<String> header :
        List.of(
            List.of("Origin", "http://127.0.0.1:1"),
            List.of("Sec-Fetch-Site", "same-site"),
            List.of("Content-Type", "text/plain"),
            List.of("Cookie", cookie.replace(".", ".9")))) {
      assertThat(
              browser
                  .send(
                      "POST",
                      "/api/cases/1",
                      note.formatted("x"),
                      "Cookie",
                      cookie,
                      header.get(0),
                      header.get(1))
                  .statusCode())
          .isIn(401, 403, 415);
    }
    assertThat(analyst.act("1", "note", "x".repeat(CaseApi.MAX_TEXT_CHARS + 1))).isEqualTo(400);
    assertThat(analyst.act("1", "note", "x".repeat(Writes.MAX_BODY_BYTES))).isEqualTo(413);
    for (String body :
        List.of(
            "",
            "null",
            "[]",
            "{",
            "[".repeat(9_000),
            "{\"action\": \"carry_out\", \"text\": \"x\"}")) {
      assertThat(analyst.send("POST", "/api/cases/1", body).statusCode()).as(body).isEqualTo(400);
    }
    assertThat(site.terms.ofCases(0)).hasSize(1);

    Set<Integer> statuses = new HashSet<>();
    // Twice the limit, as a minute may end on the way.
    for (int sent = 0; sent <= 2 * Writes.MAX_PER_MINUTE; sent++) {
      statuses.add(analyst.act("1", "note", "x"));
    }
    assertThat(statuses).containsExactlyInAnyOrder(200, 429);

    Cli.run("tokens", "revoke", "--user=the analyst", "--config=" + config);
    await()
        .atMost(TopicReader.PATIENCE)
        .until(() -> browser.send("GET", "/api/cases", "", "Cookie", cookie).statusCode() == 401);
  }
}
