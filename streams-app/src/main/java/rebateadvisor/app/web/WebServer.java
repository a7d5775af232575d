package rebateadvisor.app.web;

import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.javalin.util.JavalinBindException;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.app.state.Json;
import rebateadvisor.app.web.view.ClusterView;

/** Answers the probes, {@code /metrics}, the JSON API and the dashboard. */
public final class WebServer implements AutoCloseable {
  private static final Set<String> OPEN_PATHS = Set.of("/health", "/ready");
  private static final Map<String, String> HEADERS =
      Map.of(
          "Content-Security-Policy",
          "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src"
              + " 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
              + " require-trusted-types-for 'script'",
          "X-Content-Type-Options",
          "nosniff",
          "Cross-Origin-Resource-Policy",
          "same-origin",
          "Referrer-Policy",
          "no-referrer",
          "Cache-Control",
          "no-store");

  private final Javalin javalin;

  /** Starts listening. */
  public WebServer(
      HttpAccess access,
      Supplier<Optional<String>> notReadyBecause,
      PrometheusMeterRegistry registry,
      ClusterView view,
      Function<String, @Nullable ServedBook> leaseTables,
      PastAnswers past)
      throws IOException {
    javalin =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              // Jetty would otherwise take a token in another case for one
              // it has seen on the connection.
              config.jetty.modifyHttpConfiguration(http -> http.setHeaderCacheCaseSensitive(true));
              RoutesConfig routes = config.routes;
              routes.before(http -> guard(access, http));
              routes.exception(Refusal.class, WebServer::refuse);
              routes.get("/health", http -> http.result("up\n"));
              routes.get("/ready", http -> ready(notReadyBecause.get(), http));
              routes.get(
                  "/metrics",
                  http ->
                      http.contentType("text/plain; version=0.0.4; charset=utf-8")
                          .result(registry.scrape()));
              new Api(view, leaseTables, notReadyBecause)
                  .routes()
                  .forEach(
                      (path, answer) ->
                          routes.get(path, http -> json(http, answer.apply(new Query(http)))));
              PastApi pastApi = new PastApi(view, past);
              routes.get("/api/statement", http -> json(http, pastApi.statement(new Query(http))));
              routes.get("/api/statement.csv", pastApi::download);
              routes.get("/api/timeline", http -> json(http, pastApi.timeline(new Query(http))));
              routes.get("/", http -> Assets.send("index.html", http));
              routes.get("/assets/{name}", http -> Assets.send(http.pathParam("name"), http));
              routes.get("/api/openapi.json", http -> Assets.send("openapi.json", http));
            });
    try {
      javalin.start(access.host(), access.port());
    } catch (JavalinBindException e) {
      throw new IOException(
          "cannot listen on "
              + access.host()
              + ":"
              + access.port()
              + "; choose another --http-port"
              + (access.host().equals(HttpAccess.DEFAULT_HOST) ? "" : " or --http-host"));
    }
  }

  private static void guard(HttpAccess access, Context http) {
    HEADERS.forEach(http::header);
    if (OPEN_PATHS.contains(http.path())) {
      return;
    }
    if (!access.acceptsHost(http.header("Host"))) {
      throw new Refusal(
          HttpStatus.FORBIDDEN,
          "without "
              + HttpAccess.TOKEN_VARIABLE
              + ", the Host header must be localhost or a loopback address");
    }
    if (!access.acceptsCredentials(http.header("Authorization"))) {
      http.header("WWW-Authenticate", "Basic realm=\"Rebate Advisor\"");
      throw new Refusal(
          HttpStatus.UNAUTHORIZED,
          "give the service's token as `Authorization: Bearer TOKEN`, or in a browser as the"
              + " password");
    }
  }

  private static void ready(Optional<String> notReadyBecause, Context http) {
    notReadyBecause.ifPresentOrElse(
        cause -> http.status(HttpStatus.SERVICE_UNAVAILABLE).result("not ready: " + cause + "\n"),
        () -> http.result("ready\n"));
  }

  private static void refuse(Refusal refusal, Context http) {
    json(http.status(refusal.status()), Map.of("error", String.valueOf(refusal.getMessage())));
  }

  private static void json(Context http, Object answer) {
    http.contentType("application/json").result(Json.write(answer));
  }

  public int port() {
    return javalin.port();
  }

  @Override
  public void close() {
    javalin.stop();
  }
}
